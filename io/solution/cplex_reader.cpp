// CPLEX's SOL format, which is XML: a header, then an element for each constraint and variable.
#include <expat.h>

#include <memory>

#include "io/solution/listing.hpp"

namespace denselp::io {
namespace {

// Of CPLEX's status codes, those that claim an answer, for a linear or an integer program.
Status status_of_code(std::string_view code) {
  if (code == "1" || code == "5" || code == "101" || code == "102") return Status::optimal;
  if (code == "2" || code == "118") return Status::unbounded;
  return code == "3" || code == "103" ? Status::infeasible : Status::numerical_failure;
}

class CplexReader {
 public:
  explicit CplexReader(const TextFile& file) : file_(file) {
    if (!parser_) throw std::bad_alloc();
    XML_SetUserData(parser_.get(), this);
    XML_SetStartElementHandler(parser_.get(), [](void* self, const char* name, const char** pairs) {
      static_cast<CplexReader*>(self)->guarded([&](auto& own) { own.read_element(name, pairs); });
    });
    // Its entities could grow without limit.
    XML_SetStartDoctypeDeclHandler(
        parser_.get(), [](void* self, const char* /*name*/, const char* /*system*/,
                          const char* /*public*/, int /*has_subset*/) {
          static_cast<CplexReader*>(self)->guarded(
              [](auto& own) { throw own.error("a solution by CPLEX has no DOCTYPE"); });
        });
  }

  StoredSolution read() {
    constexpr std::size_t kBlockBytes = 1U << 20U;
    const std::string_view text = trimmed(file_.text());
    for (std::size_t first = 0; first < text.size(); first += kBlockBytes) {
      const std::string_view block = text.substr(first, kBlockBytes);
      const bool is_last = first + block.size() == text.size();
      if (XML_Parse(parser_.get(), block.data(), static_cast<int>(block.size()), is_last ? 1 : 0) ==
          XML_STATUS_OK)
        continue;
      if (failure_) std::rethrow_exception(failure_);
      throw error(
          fmt::format("is not valid XML: {}", XML_ErrorString(XML_GetErrorCode(parser_.get()))));
    }
    if (solutions_ == 0) throw FileError(file_.path(), "is XML, but not a solution by CPLEX");
    return std::move(stored_);
  }

 private:
  FileError error(const std::string& cause) const {
    const Index above = file_.line_of(trimmed(file_.text()).data()) - 1;
    return {file_.path(), above + static_cast<Index>(XML_GetCurrentLineNumber(parser_.get())),
            cause};
  }

  // No exception may pass through Expat.
  template <class Work>
  void guarded(const Work& work) {
    if (failure_) return;
    try {
      work(*this);
      return;
    } catch (const TextFault& fault) {
      failure_ = std::make_exception_ptr(error(fault.cause));
    } catch (...) {
      failure_ = std::current_exception();
    }
    XML_StopParser(parser_.get(), XML_FALSE);
  }

  void read_element(std::string_view element, const char** pairs) {
    const auto attribute = [&](std::string_view name) -> std::optional<std::string_view> {
      for (const char** pair = pairs; *pair != nullptr; pair += 2) {
        if (*pair == name) return pair[1];
      }
      return std::nullopt;
    };
    solutions_ += element == "CPLEXSolution" ? 1 : 0;
    if (solutions_ != 1) return;  // of a pool, the first is the incumbent
    if (element == "header") {
      if (const auto code = attribute("solutionStatusValue"))
        stored_.solution.status = status_of_code(*code);
      if (const auto objective = attribute("objectiveValue"))
        stored_.solution.objective = parse_stored<double>(*objective);
      stored_.omits_zeros = attribute("writeLevel") == "3" || attribute("writeLevel") == "4";
    }
    const bool is_row = element == "constraint";
    if (!is_row && element != "variable") return;
    const Listing listing(stored_, is_row);
    if (const auto name = attribute("name")) listing.add_name(*name);
    if (const auto status = attribute("status")) listing.add_status(*status, {"BS", "UL", "SB"});
    if (const auto dual = attribute("dual")) listing.add_multiplier(*dual);
    if (is_row) return;
    const auto value = attribute("value");
    if (!value) throw error("this variable has no value");
    listing.add_value(*value);
  }

  const TextFile& file_;
  // The text has been made UTF-8, whatever it declares.
  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser_{XML_ParserCreate("UTF-8"),
                                                                  XML_ParserFree};
  StoredSolution stored_{.solution = {.status = Status::optimal},
                         .writer = "CPLEX",
                         .digits = 15,
                         .tells_sides_of_rows = false};
  std::exception_ptr failure_;
  int solutions_ = 0;
};

}  // namespace

StoredSolution read_cplex_solution(const TextFile& file) { return CplexReader(file).read(); }

}  // namespace denselp::io
