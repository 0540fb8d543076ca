// Protocols that misbehave as students' do, for the grader's tests.
#include <unistd.h>
#include <cstdio>
#include <cstdlib>
#include <sleepysim/protocol.hpp>
#include <stdexcept>

namespace {

using namespace sleepysim;

/// Does `act`, and then decides its own input.
void add(const char* name, void (*act)(), Round latency = 0) {
  struct Unruly : Protocol {
    explicit Unruly(void (*act)()) : act(act) {}
    void step(Turn& turn) const override {
      act();
      turn.decide(turn.input());
      turn.halt();
    }
    void (*act)();
  };
  register_protocol({.name = name, .latency = latency, .make = [act](Setup&) {
                       return std::make_unique<Unruly>(act);
                     }});
}

void loop() {
  for (;;) std::puts("still here");
}

void hog(std::size_t bytes) {
  void* volatile block = std::malloc(bytes);
  if (block == nullptr) throw std::runtime_error("no more memory");
  std::free(block);
}

const bool registered = [] {
  add("crashes", [] { std::abort(); });
  add("loops", loop);
  add("quits", [] { std::exit(0); });
  add("throws", [] { throw std::runtime_error("oops"); });
  add("hogs", [] { hog(3'000'000'000); });
  add("needs-700MB", [] { hog(700'000'000); });
  add("blocks", [] { pause(); });
  add("chatters", [] { std::puts("{ debugging"); });
  add(
      "claims-little", [] {}, 9);
  return true;
}();

}  // namespace
