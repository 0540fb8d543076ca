// The command line as a function, for a program that has a `main` of its own.
#pragma once

namespace sleepysim {

/// The whole command line, with every protocol and strategy registered in this program. Returns
/// the exit status.
int run_command_line(int argc, const char* const* argv);

}  // namespace sleepysim
