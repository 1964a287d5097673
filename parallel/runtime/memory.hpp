// Aligned storage. A large request is first held against what the machine has left, because
// Linux grants address space that it cannot back and then kills the process that touches it.
#pragma once

#include <cstddef>
#include <memory>
#include <new>
#include <string>

#include "parallel/runtime/index.hpp"

namespace denselp::parallel {

class OutOfMemory : public std::bad_alloc {
 public:
  OutOfMemory(double wanted_bytes, double available_bytes);
  const char* what() const noexcept override { return message_.c_str(); }

 private:
  std::string message_;
};

// Bytes that this process may still take: the least of free memory and swap, what the control group
// has left, the address-space limit and the budget.
double available_memory();

// By `ulimit -v` or `ulimit -d`, which count what is mapped, used or not.
bool has_limit_on_mappings();

// For the whole process's resident memory.
void set_memory_budget(double bytes);

// For processes that take their memory at the same time, each of which would find all of it free.
void share_memory_among(int processes);

// Throws OutOfMemory unless that many bytes are available.
void require_memory(double bytes);
// The same for one of many small requests to GMP, which ends the process where one is refused.
void require_growth(Index bytes);

// Hands the heap's free pages back to the system, where the C library would keep them.
void return_free_memory();

// A small page from the kernel takes as long as thirty passes over it, and a solve's vectors would
// each get new ones. This has the heap keep what is freed, on huge pages. It changes the whole
// process, so it is for a program to call and not for the library.
void keep_heap_on_huge_pages();

struct Release {
  std::size_t mapped_bytes = 0;  // zero for heap storage
  void operator()(void* storage) const;
};

// Storage that its user overwrites anyway saves a pass on one thread by being left unwritten.
enum class Contents { zeros, unwritten };

// Aligned to a cache line; on huge pages where it is large, which makes strided reads cheap.
std::unique_ptr<void, Release> allocate(double bytes, Contents contents);

template <class T>
class Buffer {
 public:
  Buffer() = default;
  explicit Buffer(Index count, Index times = 1, Contents contents = Contents::zeros)
      : storage_(allocate(static_cast<double>(count) * static_cast<double>(times) * sizeof(T),
                          contents)) {}

  T* data() { return static_cast<T*>(storage_.get()); }
  const T* data() const { return static_cast<const T*>(storage_.get()); }
  T& operator[](Index i) { return data()[i]; }
  const T& operator[](Index i) const { return data()[i]; }

 private:
  std::unique_ptr<void, Release> storage_;
};

}  // namespace denselp::parallel
