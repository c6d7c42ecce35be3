#include <nlohmann/json.hpp>

#include "support/catch.hpp"
#include "support/shell.hpp"

namespace ctc::testing {
namespace {

using Json = nlohmann::json;

Json report_on(const std::string& text, int status, const std::string& flags = "") {
  const Shell shell;
  shell.write("é.ct", text);
  const Outcome outcome = shell.run("ctc check --json é.ct " + flags);
  CHECK(outcome.status == status);
  CHECK(outcome.err == "");
  Json report = Json::parse(outcome.out);
  CHECK(report["status"] == status);
  return report;
}

TEST_CASE("JSON has the definitions and the warnings and the explanation") {
  Json report = report_on("def α | 0 => 0 | n + 1 => α n | 5 => 1", 0, "--explain");
  CHECK(
      report["definitions"] ==
      R"([{"name": "α", "type": "N -> N", "system": "CT", "level": 0, "file": "é.ct", "line": 1, "column": 5}])"_json);
  CHECK(report["diagnostics"][0]["severity"] == "warning");
  CHECK(report["diagnostics"][0]["column"] == 33);
  CHECK(report["explanation"][1]["text"] == "n never grows, and falls on");
}

TEST_CASE("JSON has every error and the whole of a bad loop") {
  Json report = report_on("def f | x + 1, y, z => f (x + 1) x 0 | _, _, _ => 0\ndef g = nope", 1);
  REQUIRE(report["diagnostics"].size() == 2);
  CHECK(report["diagnostics"][0]["loop"] ==
        R"([{"from": "f", "to": "f", "file": "é.ct", "line": 1, "column": 24, "arguments": [
    {"position": 1, "name": "x", "fate": "stays", "source": {"position": 1, "name": "x"}, "smaller": false},
    {"position": 2, "name": "y", "fate": "moves", "source": {"position": 1, "name": "x"}, "smaller": true},
    {"position": 3, "name": "z", "fate": "replaced"}]}])"_json);
  CHECK(report["diagnostics"][1]["message"] == "unknown name `nope`");

  std::string ring;
  for (int index = 0; index < 300; ++index)
    ring += "def f" + std::to_string(index) + " x = f" + std::to_string((index + 1) % 300) + " x\n";
  CHECK(report_on(ring, 1)["diagnostics"][0]["loop"].size() == 300);
  CHECK(report_on("import \"nowhere.t\"", 2)["diagnostics"][0]["line"] == 1);
  CHECK(report_on("def f = ((1))", 3, "--max-depth 2")["diagnostics"].size() == 1);
}

}  // namespace
}  // namespace ctc::testing
