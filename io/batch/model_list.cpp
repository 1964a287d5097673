#include "io/batch/model_list.hpp"

#include <filesystem>
#include <map>
#include <set>

#include <utility>
#include "io/text/encoding.hpp"

namespace denselp::io {
namespace {

namespace fs = std::filesystem;

bool has_any_extension(std::string_view path, std::initializer_list<std::string_view> extensions) {
  return std::ranges::any_of(
      extensions, [&](std::string_view extension) { return has_extension(path, extension); });
}

fs::path identity_of(const fs::path& path) {
  std::error_code ignored;
  const fs::path absolute = fs::absolute(path, ignored);
  return (fs::weakly_canonical(absolute.parent_path(), ignored) / absolute.filename() / "")
      .lexically_normal();
}

// A table is a model too, so a .txt or a .tsv is a manifest only if it begins with a file's name.
bool is_manifest(const fs::path& path) {
  if (has_any_extension(path.native(), {".LIST", ".LST", ".TEST", ".MANIFEST"})) return true;
  std::error_code ignored;
  if (!has_any_extension(path.native(), {".TXT", ".TSV"}) ||
      fs::file_size(path, ignored) > 100'000'000)
    return false;
  try {
    const std::vector<std::string> entries = read_manifest(TextFile::read(path));
    return !entries.empty() && (fs::exists(path.parent_path() / entries[0], ignored) ||
                                has_any_extension(entries[0], {".MPS", ".QPS", ".LP", ".NPZ"}));
  } catch (const FileError&) {
    return false;
  }
}

class Lister {
 public:
  Lister(bool one_input, const std::vector<std::string>& excluded) : one_input_(one_input) {
    for (const std::string& path : excluded) {
      if (!path.empty()) excluded_.insert(identity_of(path));
    }
  }

  void add_input(const fs::path& input) {
    std::error_code failure;
    if (fs::is_directory(input, failure)) return walk(input, "");
    if (!is_manifest(input)) return add(input, input);
    for (const fs::path entry : read_manifest(TextFile::read(input))) {
      const fs::path beside = input.parent_path() / entry;
      const fs::path path =
          fs::exists(beside, failure) || !fs::exists(entry, failure) ? beside : entry;
      add(path, one_input_ ? entry : path);
    }
  }

  ModelList list;

 private:
  // Links to folders are not followed, since they may run in a circle.
  void walk(const fs::path& folder, const fs::path& within) {
    std::error_code failure;
    for (const fs::directory_entry& entry : fs::directory_iterator(folder, failure)) {
      const fs::path name = entry.path().filename();
      if (name.native().starts_with('.') || name == "__MACOSX" ||
          excluded_.contains(identity_of(entry)))
        continue;
      std::error_code ignored;
      if (entry.is_directory(ignored) && !entry.is_symlink(ignored)) {
        if (!fs::exists(entry.path() / "summary.csv", ignored) ||
            !fs::exists(entry.path() / ".lock", ignored))
          walk(entry, within / name);
      } else if (has_any_extension(name.native(),
                                   {".MPS", ".QPS", ".LP", ".NPZ", ".CSV", ".XLSX", ".MAT"})) {
        add(entry, one_input_ ? within / name : entry.path());
      } else {
        ++list.passed_over;
      }
    }
    if (failure) throw FileError(folder, "cannot be listed: " + failure.message());
  }

  void add(const fs::path& path, const fs::path& label) {
    if (!seen_.insert(identity_of(path)).second) return;
    std::error_code failure;
    const auto bytes = static_cast<double>(fs::file_size(path, failure));
    list.models.push_back(
        {path, decode_name(label.lexically_normal().native()), "", failure ? 0 : bytes});
  }

  bool one_input_;
  std::set<fs::path> excluded_;
  std::set<fs::path> seen_;
};

std::string in_lower_case(std::string text) {
  for (char& c : text) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return text;
}

// The stem where that is enough, then the file's name, then the stem and a checksum of the label.
void choose_names(std::vector<ListedModel>& models) {
  constexpr std::size_t kLongest = 200;
  std::set<std::string> taken{"", "summary"};
  const auto name_where_unique = [&](const auto& name_of) {
    std::map<std::string, int> uses;
    for (const ListedModel& model : models) ++uses[in_lower_case(name_of(model))];
    for (ListedModel& model : models) {
      const std::string name = name_of(model);
      if (model.name.empty() && name.size() <= kLongest && uses[in_lower_case(name)] == 1 &&
          taken.insert(in_lower_case(name)).second)
        model.name = name;
    }
  };
  name_where_unique([](const ListedModel& model) { return stem_of(model.label); });
  name_where_unique(
      [](const ListedModel& model) { return fs::path(model.label).filename().string(); });
  for (ListedModel& model : models) {
    for (std::string key = model.label; model.name.empty(); key += '+') {
      const std::string stem = stem_of(model.label);
      const std::string checksum = FileBytes(key).checksum();
      const std::string name = fmt::format("{}-{}", stem.size() > kLongest ? "model" : stem,
                                           checksum.substr(checksum.size() - 8));
      if (taken.insert(in_lower_case(name)).second) model.name = name;
    }
  }
}

}  // namespace

std::string stem_of(std::string_view path) {
  const fs::path name = fs::path(without_compression(path)).filename();
  const bool known = has_any_extension(
      name.native(),
      {".MPS", ".QPS", ".LP", ".NPZ", ".CSV", ".XLSX", ".MAT", ".TXT", ".TSV", ".JSON", ".SOL"});
  return known ? name.stem() : name;
}

std::vector<std::string> read_manifest(const TextFile& file) {
  std::vector<std::string> entries;
  bool first = true;
  for (std::string_view rest = file.text(); !rest.empty();) {
    std::string_view line = trimmed(take_line(rest));
    if (line.starts_with('#')) continue;
    line = trimmed(line.substr(0, std::min(line.find('\t'), line.find(" # "))));
    const bool quoted = line.size() > 1 && line.starts_with('"') && line.ends_with('"');
    if (quoted) line = line.substr(1, line.size() - 2);
    if (line.empty() || (std::exchange(first, false) && is_keyword(line, "FILE"))) continue;
    entries.emplace_back(line);
  }
  return entries;
}

ModelList list_models(const std::vector<std::string>& inputs,
                      const std::vector<std::string>& excluded) {
  Lister lister(inputs.size() == 1, excluded);
  for (const std::string& input : inputs) {
    if (is_standard_input(input))
      throw FileError(input, "a batch reads files, and no standard input");
    lister.add_input(input);
  }
  std::vector<ListedModel>& models = lister.list.models;
  if (models.empty())
    throw FileError(
        inputs[0],
        "holds no models (.mps, .qps, .lp, .npz, .csv, .xlsx or .mat, plain or compressed)");
  std::ranges::stable_sort(models, {}, &ListedModel::label);
  choose_names(models);
  return std::move(lister.list);
}

}  // namespace denselp::io
