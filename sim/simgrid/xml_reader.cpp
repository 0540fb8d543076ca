// Starts this same program again with a private variable set, which the library sees before `main`.
// A plain fork would inherit this process's engine and threads.
#include "sim/simgrid/xml_reader.hpp"

#include <spawn.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstdlib>
#include <fstream>
#include <system_error>

#include <fmt/format.h>

#include "sim/simgrid/xml_wire.hpp"
#include "support/text.hpp"

namespace sleepysim {
namespace xml_process {
namespace {

constexpr const char* role_variable = "SLEEPYSIM_INTERNAL_XML_READER";
constexpr unsigned time_limit_seconds = 30;
constexpr rlim_t memory_limit_bytes = 2'000'000'000;
/// Ends a whole answer. The exit status is lost if the host program ignores SIGCHLD.
constexpr std::string_view end_mark = "end of platform";

[[noreturn]] void fail_call(int error) {
  throw std::system_error(error, std::generic_category(), "cannot run SimGrid's XML reader");
}

/// A file in memory. Unlike a pipe, it never blocks either process.
class MemoryFile {
 public:
  explicit MemoryFile(int descriptor) : descriptor_(descriptor) {}
  MemoryFile() : descriptor_(memfd_create("sleepysim", MFD_CLOEXEC)) {
    if (descriptor_ < 0) fail_call(errno);
  }
  MemoryFile(const MemoryFile&) = delete;
  MemoryFile& operator=(const MemoryFile&) = delete;
  ~MemoryFile() { close(descriptor_); }

  int descriptor() const { return descriptor_; }

  void append(std::string_view bytes) const {
    while (!bytes.empty()) {
      const ssize_t written = write(descriptor_, bytes.data(), bytes.size());
      if (written < 0) fail_call(errno);
      bytes.remove_prefix(written);
    }
  }

  std::string content() const {
    std::string bytes;
    std::array<char, 65536> block{};
    while (true) {
      const ssize_t count = pread(descriptor_, block.data(), block.size(), std::ssize(bytes));
      if (count < 0) fail_call(errno);
      if (count == 0) return bytes;
      bytes.append(block.data(), count);
    }
  }

 private:
  int descriptor_;
};

void limit_this_process() {
  const rlimit no_core{0, 0};
  setrlimit(RLIMIT_CORE, &no_core);
  // On top of what is mapped already, which under a sanitizer is terabytes.
  rlim_t pages = 0;
  std::ifstream("/proc/self/statm") >> pages;
  const rlim_t most = pages * sysconf(_SC_PAGESIZE) + memory_limit_bytes;
  const rlimit memory{most, most};
  setrlimit(RLIMIT_AS, &memory);
  alarm(time_limit_seconds);
}

[[noreturn]] void serve() {
  const MemoryFile errors(STDERR_FILENO);
  try {
    limit_this_process();
    const auto request = xml_wire::decode<XmlRequest>(MemoryFile(dup(STDIN_FILENO)).content());
    const MemoryFile answer(dup(STDOUT_FILENO));
    dup2(STDERR_FILENO, STDOUT_FILENO);
    const MemoryFile document;
    document.append(request.text);
    const std::string path = fmt::format("/proc/self/fd/{}", document.descriptor());
    answer.append(xml_wire::encode(survey_simgrid_xml(request, path)).append(end_mark));
    _exit(0);
  } catch (const std::bad_alloc&) {
    errors.append("it needs more than " + format_bytes(memory_limit_bytes) + " of memory\n");
  } catch (const std::exception& error) {
    errors.append(error.what());
  }
  _exit(1);
}

[[gnu::constructor]] void serve_if_asked() {
  if (secure_getenv(role_variable) != nullptr) serve();
}

/// Returns the wait status.
int run_reader(const MemoryFile& in, const MemoryFile& out, const MemoryFile& errors) {
  std::string role = std::string(role_variable) + "=1";
  std::vector<char*> environment = {role.data()};
  for (char** entry = environ; *entry != nullptr; ++entry) environment.push_back(*entry);
  environment.push_back(nullptr);
  std::string name = "sleepysim-xml-reader";
  const std::array<char*, 2> arguments = {name.data(), nullptr};

  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_adddup2(&files, in.descriptor(), STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&files, out.descriptor(), STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&files, errors.descriptor(), STDERR_FILENO);
  // The time limit is a signal, which this process may have blocked or ignored.
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  sigset_t signals;
  sigemptyset(&signals);
  posix_spawnattr_setsigmask(&attributes, &signals);
  sigaddset(&signals, SIGALRM);
  posix_spawnattr_setsigdefault(&attributes, &signals);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF);

  pid_t child = 0;
  const int error = posix_spawn(&child, "/proc/self/exe", &files, &attributes, arguments.data(),
                                environment.data());
  posix_spawn_file_actions_destroy(&files);
  posix_spawnattr_destroy(&attributes);
  if (error != 0) fail_call(error);
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  return status;
}

/// SimGrid writes "Parse error at FILE:LINE: reason", or just the reason.
[[noreturn]] void refuse(std::string_view complaint, int status, Place place) {
  if (WIFSIGNALED(status) && WTERMSIG(status) == SIGALRM) {
    throw InputError(
        place, fmt::format("SimGrid needs over {} s to route this platform", time_limit_seconds),
        "Make it smaller: a host can hold any number of parties");
  }
  constexpr std::string_view own_path = "/proc/self/fd/";
  if (const std::size_t path = complaint.find(own_path); path != std::string_view::npos) {
    const std::vector<std::string_view> parts = split(complaint.substr(path), ':');
    if (parts.size() > 2) {
      place.line = static_cast<int>(parse_integer(parts[1]).value_or(0));
      complaint.remove_prefix(parts[2].data() - complaint.data());
    }
  }
  std::string_view reason = trim(split(trim(complaint), '\n').front()).substr(0, 300);
  reason = reason.substr(0, reason.find(" (0x"));  // an address, which differs from run to run
  while (reason.ends_with('.') || reason.ends_with('?')) reason.remove_suffix(1);
  throw InputError(place,
                   "SimGrid cannot read or route this platform: " +
                       (reason.empty() ? "it crashed" : printable(reason)),
                   "Correct the file, so that SimGrid has a route between every two hosts");
}

}  // namespace
}  // namespace xml_process

XmlPlatform read_simgrid_xml(const XmlRequest& request, const Place& place) {
  const xml_process::MemoryFile in;
  const xml_process::MemoryFile out;
  const xml_process::MemoryFile errors;
  in.append(xml_wire::encode(request));
  const int status = xml_process::run_reader(in, out, errors);
  const std::string answer = out.content();
  if (!answer.ends_with(xml_process::end_mark))
    xml_process::refuse(errors.content(), status, place);
  return xml_wire::decode<XmlPlatform>(answer);
}

}  // namespace sleepysim
