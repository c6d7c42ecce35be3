#include "driver/json.hpp"

#include <nlohmann/json.hpp>

#include "frontend/diagnostic.hpp"

namespace ctc::driver {
namespace {

using Json = nlohmann::ordered_json;

Json placed(Json object, const frontend::Sources& sources, Location location) {
  if (!location.known()) return object;
  const frontend::Position position = position_of(sources, location);
  object["file"] = sources.file_of(location).name;
  object["line"] = position.line;
  object["column"] = position.column;
  return object;
}

Json name_or_null(const std::string& name) { return name.empty() ? Json() : Json(name); }

Json passage_of(const Passage& number) {
  Json object{
      {"position", number.position + 1}, {"name", name_or_null(number.name)}, {"fate", "replaced"}};
  if (!number.source) return object;
  object["fate"] = number.falls ? "falls" : "stays";
  if (number.source != number.position) object["fate"] = "moves";
  object["source"] = {{"position", *number.source + 1}, {"name", name_or_null(number.source_name)}};
  object["smaller"] = number.falls;
  return object;
}

void add_diagnostics(Json& list, const frontend::Sources& sources, const Error& error) {
  Json object = placed({{"severity", "error"}, {"message", error.what()}}, sources, error.location);
  object["notes"] = Json::array();
  for (const auto& [location, message] : error.notes)
    object["notes"].push_back(placed({{"message", message}}, sources, location));
  for (const Hop& hop : error.loop) {
    Json call = placed({{"from", hop.from}, {"to", hop.to}}, sources, hop.location);
    call["arguments"] = Json::array();
    for (const Passage& number : hop.numbers) call["arguments"].push_back(passage_of(number));
    object["loop"].push_back(std::move(call));
  }
  list.push_back(std::move(object));
  for (const Error& next : error.further) add_diagnostics(list, sources, next);
}

Json report_with(int status) {
  return {{"status", status}, {"definitions", Json::array()}, {"diagnostics", Json::array()}};
}

/// A file's name need not be UTF-8.
std::string text_of(const Json& report) {
  return report.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace

std::string json_of(Input& accepted, const std::vector<translate::Reason>& reasons) {
  const frontend::Sources& sources = accepted.sources;
  Json report = report_with(0);
  for (const auto& [id, type] : accepted.module.listing()) {
    const core::Definition& definition = accepted.module.program().definitions[id];
    report["definitions"].push_back(placed({{"name", definition.name},
                                            {"type", type},
                                            {"system", name_of(accepted.module.system())},
                                            {"level", accepted.levels[id]}},
                                           sources, definition.location));
  }
  for (const auto& [location, message] : accepted.module.warnings()) {
    report["diagnostics"].push_back(
        placed({{"severity", "warning"}, {"message", message}, {"notes", Json::array()}}, sources,
               location));
  }
  if (accepted.options.explain) report["explanation"] = Json::array();
  for (const auto& [depth, words, location] : reasons)
    report["explanation"].push_back(placed({{"depth", depth}, {"text", words}}, sources, location));
  return text_of(report);
}

std::string json_of(const frontend::Sources& sources, const Error& error) {
  Json report = report_with(static_cast<int>(error.failure));
  add_diagnostics(report["diagnostics"], sources, error);
  return text_of(report);
}

}  // namespace ctc::driver
