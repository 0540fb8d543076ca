// Every call that only Linux has, each with a POSIX way beside it. SLEEPYSIM_POSIX_ONLY takes the
// POSIX way on Linux too.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>

namespace sleepysim::os {

/// The cores that this process may use, given its affinity, its container and its Slurm job.
int available_cores();

/// The running program. Where the system does not tell, `called_as`, which is argv[0].
std::filesystem::path program_path(const std::string& called_as);
/// The folder of the sleepysim library that is loaded, installed or in a build tree.
std::filesystem::path library_folder();

/// Opens a file that has no name, and is gone once closed. -1, with errno set, on failure.
int open_unnamed_file();

/// The most memory that this process has held.
std::uint64_t peak_memory_bytes();

// These two are safe between fork and exec.

/// Without it, an orphan ends when its time limit passes or its input closes.
void end_with_parent();
void close_descriptors_from(int first);

}  // namespace sleepysim::os
