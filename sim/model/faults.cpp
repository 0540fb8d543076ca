#include "sim/model/faults.hpp"

namespace sleepysim {

std::string describe_current_exception() {
  const auto threw = [](const std::string& what) {
    return "it threw: " + what + ". Catch that exception in your code, or mend its cause";
  };
  try {
    throw;
  } catch (const ProtocolFault& fault) {
    return fault.what();
  } catch (const ApiMisuse& misuse) {
    return misuse.what();
  } catch (const std::exception& error) {
    return threw(error.what());
  } catch (const std::string& text) {
    return threw(text);
  } catch (const char* text) {
    return threw(text != nullptr ? text : "a null pointer");
  } catch (...) {
    return threw("something that is not a std::exception");
  }
}

}  // namespace sleepysim
