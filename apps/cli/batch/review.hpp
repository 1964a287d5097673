// A batch's checks of solutions that it has not just made: its references', and those that a
// journal without checksums speaks of.
#pragma once

#include "apps/cli/common/runs.hpp"
#include "io/batch/record.hpp"

namespace denselp::cli {

// Audits each claim as `verify` does, within the time limit of a solve. Throws std::bad_alloc.
io::ReferenceAudit audit_references(const AnyRun& run, const std::vector<std::string>& files,
                                    const BatchArguments& arguments);

// Whether the solution in that file is the one that the record describes, and holds for the model
// as it is read now.
bool confirms(const std::string& solution_path, const io::BatchRecord& record, const AnyRun& run);

}  // namespace denselp::cli
