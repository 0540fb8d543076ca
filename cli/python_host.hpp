// `--load`. Python code runs only where Python is the main program, so a C++ program that is asked
// to load some turns into the interpreter, which calls the command line again.
#pragma once

#include <functional>
#include <string>
#include <vector>

namespace sleepysim {

struct PythonHost {
  /// Registers a file's protocols and strategies. Throws InputError.
  std::function<void(const std::string& file)> load;
  /// The words that start another such process.
  std::vector<std::string> command;
};

/// The Python package calls it before it runs a command line.
void set_python_host(PythonHost host);

/// Outside Python it does not return, unless by InputError. `words` are the whole command line.
void load_python_files(const std::vector<std::string>& files, const std::string& program,
                       const std::vector<std::string>& words);

/// The words that start this program again, to which a command's are added.
std::vector<std::string> command_to_start_again(const std::string& program);

}  // namespace sleepysim
