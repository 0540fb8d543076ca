#include "support/system.hpp"

#if defined(__linux__) && !defined(SLEEPYSIM_POSIX_ONLY)
#define SLEEPYSIM_LINUX
#include <sched.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#endif

#include <dlfcn.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <thread>

#include "support/text.hpp"

namespace sleepysim::os {
namespace {

std::int64_t cores_from_kernel() {
  std::int64_t cores = std::thread::hardware_concurrency();
#ifdef SLEEPYSIM_LINUX
  if (cpu_set_t allowed{}; sched_getaffinity(0, sizeof allowed, &allowed) == 0) {
    cores = CPU_COUNT(&allowed);
  }
  std::int64_t quota = 0;
  std::int64_t period = 0;
  if (std::ifstream("/sys/fs/cgroup/cpu.max") >> quota >> period; quota > 0 && period > 0) {
    cores = std::min(cores, (quota + period - 1) / period);
  }
#endif
  return cores;
}

}  // namespace

int available_cores() {
  std::int64_t cores = cores_from_kernel();
  // Not every cluster confines a job to the cores that it was given.
  for (const char* name : {"SLURM_CPUS_PER_TASK", "SLURM_CPUS_ON_NODE"}) {
    if (const char* given = std::getenv(name)) {
      cores = std::min(cores, parse_integer(given).value_or(cores));
    }
  }
  return static_cast<int>(std::max<std::int64_t>(cores, 1));
}

std::filesystem::path program_path(const std::string& called_as) {
#ifdef SLEEPYSIM_LINUX
  std::error_code no_proc;
  if (auto path = std::filesystem::read_symlink("/proc/self/exe", no_proc); !no_proc) return path;
#endif
  return called_as;
}

std::filesystem::path library_folder() {
  static const char anchor = 0;
  Dl_info library{};
  if (dladdr(&anchor, &library) == 0) return {};
  return std::filesystem::weakly_canonical(library.dli_fname).parent_path();
}

int open_unnamed_file() {
#ifdef SLEEPYSIM_LINUX
  // In memory, so that it needs no folder to write to.
  if (const int descriptor = memfd_create("sleepysim", 0); descriptor >= 0) return descriptor;
#endif
  std::FILE* file = std::tmpfile();
  if (file == nullptr) return -1;
  const int descriptor = dup(fileno(file));
  std::fclose(file);
  return descriptor;
}

std::uint64_t peak_memory_bytes() {
#ifdef __APPLE__
  constexpr std::uint64_t unit = 1;
#else
  constexpr std::uint64_t unit = 1024;
#endif
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return unit * usage.ru_maxrss;
}

void end_with_parent() {
#ifdef SLEEPYSIM_LINUX
  prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
}

void close_descriptors_from(int first) {
#if defined(SLEEPYSIM_LINUX) && defined(SYS_close_range)
  if (syscall(SYS_close_range, first, ~0U, 0) == 0) return;
#endif
  // The limit can be a billion, and descriptors are given out from the lowest.
  const long end = std::clamp(sysconf(_SC_OPEN_MAX), 256L, 65'536L);
  for (int descriptor = first; descriptor < end; ++descriptor) close(descriptor);
}

}  // namespace sleepysim::os
