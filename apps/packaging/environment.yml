# All that denselp's build and its C++ tests need, from conda-forge and without root.
name: denselp
channels:
  - conda-forge
  - nodefaults
dependencies:
  - gcc_linux-64
  - gxx_linux-64
  - sysroot_linux-64=2.28  # so that a build runs on any Linux with that C library or a later one
  - cmake
  - ninja
  - openblas=*=*openmp*
  - liblapacke
  - tbb-devel
  - suitesparse
  - gmp
  - mpfr
  - cli11
  - fmt
  - nlohmann_json
  - zlib
  - libmatio
  - libzip
  - expat
  - libboost-devel
  - python
  - pip
