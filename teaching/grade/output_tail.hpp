// The end of what a child writes. A file would fill up with a student's debugging output.
#pragma once

#include <array>
#include <string>
#include <thread>

namespace sleepysim::grading {

class OutputTail {
 public:
  /// Throws std::system_error.
  OutputTail();
  OutputTail(const OutputTail&) = delete;
  OutputTail& operator=(const OutputTail&) = delete;
  ~OutputTail();

  /// For the child to write to.
  int descriptor() const { return ends_[1]; }
  /// Once the child has ended: its last 64 kB. Whatever it left running can write no more.
  const std::string& finish();

 private:
  void keep_reading();

  std::array<int, 2> ends_{};
  std::string text_;
  std::thread reader_;
};

}  // namespace sleepysim::grading
