// The models of a batch, from folders, manifests and single files. The same inputs give the same
// list on every machine, so that shards agree on it. Faults throw FileError.
#pragma once

#include <string>
#include <vector>

#include "io/text/text_file.hpp"

namespace denselp::io {

struct ListedModel {
  std::string path;
  std::string label;  // within the only folder or manifest, or else the path; in UTF-8
  std::string name;   // of its files in the output folder; no two are alike, even in case
  double bytes = 0;
};

struct ModelList {
  std::vector<ListedModel> models;  // by label
  int passed_over = 0;              // files in folders that are not named like models
};

// No folder's walk takes in an excluded path.
ModelList list_models(const std::vector<std::string>& inputs,
                      const std::vector<std::string>& excluded);

// The first cell of each line.
std::vector<std::string> read_manifest(const TextFile& file);

// Without folders, .gz and the ending of a known format.
std::string stem_of(std::string_view path);

}  // namespace denselp::io
