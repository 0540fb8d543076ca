#include "teaching/grade/output_tail.hpp"

#include <sys/socket.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

namespace sleepysim::grading {

OutputTail::OutputTail() {
  // Unlike a pipe, a socket can be shut for all who hold it.
  if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends_.data()) != 0) {
    throw std::system_error(errno, std::generic_category(), "cannot open a pair of sockets");
  }
  reader_ = std::thread(&OutputTail::keep_reading, this);
}

OutputTail::~OutputTail() {
  finish();
  for (const int end : ends_) close(end);
}

const std::string& OutputTail::finish() {
  shutdown(descriptor(), SHUT_WR);
  if (reader_.joinable()) reader_.join();
  return text_;
}

void OutputTail::keep_reading() {
  constexpr std::size_t kept = 64'000;
  std::array<char, 4096> block{};
  while (true) {
    const ssize_t count = read(ends_[0], block.data(), block.size());
    if (count < 0 && errno == EINTR) continue;
    if (count <= 0) return;
    text_.append(block.data(), count);
    if (text_.size() > kept) text_.erase(0, text_.size() - kept);
  }
}

}  // namespace sleepysim::grading
