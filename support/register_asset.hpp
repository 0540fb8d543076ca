// Included by each embedded file's generated source, so it takes in no other header.
#pragma once

namespace sleepysim {

struct RegisterAsset {
  RegisterAsset(const char* name, const char* bytes, int size);
};

}  // namespace sleepysim
