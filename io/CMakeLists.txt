denselp_library(denselp_io)
target_link_libraries(denselp_io PUBLIC denselp_core
                      PRIVATE ZLIB::ZLIB Boost::iostreams EXPAT::EXPAT Iconv::Iconv ${CMAKE_DL_LIBS}
                              nlohmann_json::nlohmann_json ${DENSELP_LIBZIP})
target_include_directories(denselp_io SYSTEM PUBLIC ${DENSELP_LIBZIP_HEADERS})
target_include_directories(denselp_io SYSTEM PRIVATE ${DENSELP_MATIO_HEADERS})
# matio is loaded when it is needed, by the name under which it was found.
file(REAL_PATH ${DENSELP_MATIO} matio_file)
string(REGEX MATCH "libmatio\\.so\\.[0-9]+" matio_name ${matio_file})
set_source_files_properties(mat/mat_arrays.cpp PROPERTIES COMPILE_DEFINITIONS DENSELP_MATIO="${matio_name}")
target_precompile_headers(denselp_io PRIVATE ${DENSELP_COMMON_HEADERS} <gmpxx.h> <unordered_map>)
target_compile_options(denselp_io PRIVATE $<$<CONFIG:Release>:-O2>)
