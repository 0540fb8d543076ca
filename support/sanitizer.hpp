#pragma once

namespace sleepysim {

/// Whether this is a build with SLEEPYSIM_SANITIZE.
#ifdef SLEEPYSIM_SANITIZE
inline constexpr bool address_sanitizer = true;
#else
inline constexpr bool address_sanitizer = false;
#endif

}  // namespace sleepysim
