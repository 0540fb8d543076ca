// The program that `read_simgrid_xml` starts. It reads a request on standard input and the platform
// from the file that its argument names, and answers on standard output.
#include <unistd.h>

#include <cstdio>

#include "sim/simgrid/xml_cbor.hpp"
#include "sim/simgrid/xml_program/survey.hpp"

int main(int argc, char** argv) {
  using namespace sleepysim;
  if (argc != 2) {
    std::fputs("This program is a part of sleepysim, which starts it when it needs to.\n", stderr);
    return 2;
  }
  // Whatever SimGrid prints must not spoil the answer.
  std::FILE* answer = fdopen(dup(STDOUT_FILENO), "wb");
  dup2(STDERR_FILENO, STDOUT_FILENO);
  int status = 1;
  try {
    const auto request = nlohmann::json::from_cbor(stdin).get<XmlRequest>();
    const auto bytes = nlohmann::json::to_cbor(survey_simgrid_xml(request, argv[1]));
    std::fwrite(bytes.data(), 1, bytes.size(), answer);
    status = std::fclose(answer);
  } catch (const std::bad_alloc&) {
    std::fputs("it needs too much memory\n", stderr);
  } catch (const std::exception& error) {
    std::fputs(error.what(), stderr);
  }
  _exit(status);  // Tearing down a half-read platform can abort.
}
