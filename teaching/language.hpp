// The languages in which a project or a lab can be written.
#pragma once

namespace sleepysim {

enum class Language { cpp, python };

}  // namespace sleepysim
