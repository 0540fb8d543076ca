#include "support/output_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <optional>
#include <system_error>
#include <utility>

#include "support/input_error.hpp"
#include "support/text.hpp"

namespace sleepysim {
namespace {

// /dev/stdout and /dev/fd/N lead here. Opening them again would lose a shell's `>>`.
std::optional<int> own_descriptor(const std::filesystem::path& path) {
  std::error_code ignored;
  if (!std::filesystem::equivalent(path.parent_path(), "/dev/fd", ignored)) return {};
  return parse_integer(path.filename().string());
}

// Unlike std::filesystem::canonical, it follows a link to a file that is not there yet.
std::filesystem::path follow_links(std::filesystem::path path) {
  constexpr int most_links = 40;
  for (int links = 0; links < most_links && !own_descriptor(path); ++links) {
    std::error_code not_a_link;
    const auto next = std::filesystem::read_symlink(path, not_a_link);
    if (not_a_link) break;
    path = path.parent_path() / next;
  }
  return path;
}

}  // namespace

void refuse_unwritable(const std::filesystem::path& path) {
  const int error = errno;
  const Place place{printable(path.string())};
  if (error == ENOENT) {
    throw InputError(place, "its folder does not exist", "Create the folder, or name another path");
  }
  if (error == EISDIR) throw InputError(place, "this is a folder", "Name a file to write");
  const bool no_room = error == ENOSPC || error == EDQUOT || error == EFBIG;
  throw InputError(place, "cannot write it: " + lower_case(std::generic_category().message(error)),
                   no_room ? "Make room on the disk, and run the same command again"
                           : "Name another path, or check its permissions");
}

bool write_fully(int descriptor, std::string_view text) {
  while (!text.empty()) {
    const ssize_t written = ::write(descriptor, text.data(), text.size());
    if (written < 0 && errno != EINTR) return false;
    if (written > 0) text.remove_prefix(written);
  }
  return true;
}

OutputFile::OutputFile(std::filesystem::path path) : path_(std::move(path)) {
  if (path_.empty())
    throw InputError({}, "the output file's name is empty", "Name a file to write");
  const std::filesystem::path target = follow_links(path_);
  if (const auto own = own_descriptor(target)) {
    descriptor_ = fcntl(*own, F_DUPFD_CLOEXEC, 0);
    if (descriptor_ < 0) refuse_unwritable(path_);
    return;
  }
  struct stat status {};
  const bool exists = stat(target.c_str(), &status) == 0;
  if (!exists && errno != ENOENT) refuse_unwritable(path_);
  if (!target.has_filename() || (exists && S_ISDIR(status.st_mode))) {
    errno = EISDIR;
    refuse_unwritable(path_);
  }
  // Renaming would replace even a read-only file, and access() lets root through.
  if (exists && ((status.st_mode & 0222U) == 0 || access(target.c_str(), W_OK) != 0)) {
    throw InputError({printable(path_.string())}, "the file is read-only",
                     "Name another path, or make it writable");
  }
  if (exists && !S_ISREG(status.st_mode)) return;
  target_ = target;
  open();
  discard();
}

OutputFile::~OutputFile() {
  discard();
}

void OutputFile::open() {
  if (descriptor_ >= 0) return;
  if (is_stream()) {
    descriptor_ = ::open(path_.c_str(), O_WRONLY | O_CLOEXEC);
    if (descriptor_ < 0) refuse_unwritable(path_);
    return;
  }
  for (int attempt = 0; descriptor_ < 0; ++attempt) {
    const auto draft = target_.parent_path() / fmt::format(".sleepysim-{}-{}", getpid(), attempt);
    descriptor_ = ::open(draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (descriptor_ >= 0) draft_ = draft;
    if (descriptor_ < 0 && errno != EEXIST) refuse_unwritable(path_);
  }
  if (struct stat old{}; stat(target_.c_str(), &old) == 0) {
    // Only root may give a file away; anyone else keeps the new one.
    [[maybe_unused]] const int given = fchown(descriptor_, old.st_uid, old.st_gid);
    fchmod(descriptor_, old.st_mode & 0777U);
  }
}

void OutputFile::discard() {
  if (descriptor_ >= 0) close(std::exchange(descriptor_, -1));
  if (!draft_.empty()) unlink(std::exchange(draft_, {}).c_str());
}

void OutputFile::write(std::string_view text) {
  open();
  if (!write_fully(descriptor_, text)) refuse_unwritable(path_);
}

void OutputFile::commit() {
  open();
  if (is_stream()) return discard();
  if (fsync(descriptor_) != 0 && errno != EINVAL) refuse_unwritable(path_);
  if (close(std::exchange(descriptor_, -1)) != 0) refuse_unwritable(path_);
  if (rename(draft_.c_str(), target_.c_str()) != 0) refuse_unwritable(path_);
  draft_.clear();
}

}  // namespace sleepysim
