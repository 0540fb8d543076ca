// For code that cannot run on an actor's small stack, as an interpreter cannot.
#pragma once

#include <functional>

namespace sleepysim {

/// From an actor, has SimGrid's kernel do the work on the process's own stack, at the same instant.
/// From anywhere else it just does the work. Exceptions pass through.
void on_main_stack(const std::function<void()>& work);

/// Says that an interpreter runs users' code in this process, so that no other thread may.
void keep_user_code_on_main_thread();
bool is_user_code_on_main_thread();

}  // namespace sleepysim
