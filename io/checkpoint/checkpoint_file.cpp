#include "io/checkpoint/checkpoint_file.hpp"

#include <array>

#include "io/text/json_text.hpp"

namespace denselp::io {
namespace {

constexpr std::string_view kLetters = "BLUFS";  // in the order of BasisStatus
constexpr std::array kVectors{"values", "prices", "slacks", "multipliers"};

std::string letters_of(const std::vector<BasisStatus>& statuses) {
  std::string letters;
  for (const BasisStatus status : statuses) letters += kLetters[static_cast<std::size_t>(status)];
  return letters;
}

std::vector<BasisStatus> statuses_in(const std::string& letters) {
  std::vector<BasisStatus> statuses;
  for (const char letter : letters) {
    if (kLetters.find(letter) == std::string_view::npos)
      throw std::invalid_argument("its basis has an unknown letter");
    statuses.push_back(static_cast<BasisStatus>(kLetters.find(letter)));
  }
  return statuses;
}

// Many readers of JSON would round a number of 64 bits.
std::string in_hex(std::uint64_t number) { return fmt::format("{:016x}", number); }
std::uint64_t from_hex(const std::string& text) { return std::stoull(text, nullptr, 16); }

}  // namespace

std::string checkpoint_json(const Checkpoint& checkpoint) {
  const Snapshot& snapshot = checkpoint.snapshot;
  Json json = {{"kind", "checkpoint"},
               {"format", kCheckpointFormat},
               {"model", in_hex(checkpoint.model)},
               {"settings", checkpoint.settings},
               {"iterations", snapshot.iterations},
               {"seconds", snapshot.seconds}};
  if (snapshot.basis)
    json["basis"] = {{"columns", letters_of(snapshot.basis->columns)},
                     {"rows", letters_of(snapshot.basis->rows)}};
  if (snapshot.interior) {
    json["interior"]["program"] = in_hex(snapshot.interior->program);
    for (std::size_t v = 0; v < kVectors.size(); ++v)
      json["interior"][kVectors[v]] = snapshot.interior->vectors[v];
  }
  return json_text(json);
}

Checkpoint read_checkpoint(const TextFile& file) {
  try {
    const Json json = parse_own_json(file.text(), "checkpoint", kCheckpointFormat);
    Checkpoint checkpoint{from_hex(json.at("model")),
                          json.at("settings"),
                          {.iterations = json.at("iterations"), .seconds = json.at("seconds")}};
    if (json.contains("basis"))
      checkpoint.snapshot.basis = {statuses_in(json["basis"].at("columns")),
                                   statuses_in(json["basis"].at("rows"))};
    if (json.contains("interior")) {
      Snapshot::Interior interior{from_hex(json["interior"].at("program"))};
      for (std::size_t v = 0; v < kVectors.size(); ++v)
        json["interior"].at(kVectors[v]).get_to(interior.vectors[v]);
      checkpoint.snapshot.interior = std::move(interior);
    }
    return checkpoint;
  } catch (const Json::exception& fault) {
    throw FileError(file.path(), fmt::format("is a damaged checkpoint: {}", fault.what()));
  } catch (const std::logic_error& fault) {
    throw FileError(file.path(), fmt::format("cannot be used as a checkpoint: {}", fault.what()));
  }
}

}  // namespace denselp::io
