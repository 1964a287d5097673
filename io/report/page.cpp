#include "io/report/page.hpp"

#include <fmt/format.h>

#include "io/text/markup.hpp"
#include "io/text/text_file.hpp"

namespace denselp::io {
namespace {

constexpr std::string_view kStyle = R"(
:root{--page:#f5f6f8;--card:#fff;--ink:#1c2430;--soft:#5d6877;--rule:#e3e6eb;--good:#17794a;--bad:#b42318;
--s0:#2563c9;--s1:#d9660b;--s2:#17906b;--s3:#9a4cc4;--s4:#c63658;--s5:#1895b3;--s6:#8a7a12;--s7:#5d6877}
@media(prefers-color-scheme:dark){:root{--page:#14181e;--card:#1d232c;--ink:#e6eaf0;--soft:#9aa5b4;--rule:#303946;
--good:#56c68d;--bad:#f2867c;--s0:#6ea3f7;--s1:#f5a052;--s2:#4cc9a0;--s3:#c78ce8;--s4:#f07896;--s5:#5cc8e0;--s6:#cfc05a;--s7:#9aa5b4}}
body{margin:0 auto;max-width:1180px;padding:20px;background:var(--page);color:var(--ink);font:15px/1.45 system-ui,sans-serif}
h1{margin:0;font-size:24px;overflow-wrap:anywhere}h2{margin:0;font-size:16px}
header p,figcaption p{margin:2px 0 8px;color:var(--soft)}figcaption p{font-size:13px}
section,figure,dl{margin:0 0 14px;padding:14px 18px;background:var(--card);border:1px solid var(--rule);border-radius:8px;min-width:0}
section{overflow-x:auto}section p{margin:0 0 8px}
dl{display:grid;grid-template-columns:max-content 1fr;gap:2px 18px}dt{color:var(--soft)}dd{margin:0;overflow-wrap:anywhere}
dd:first-of-type{font-weight:700;color:var(--bad)}.good dd:first-of-type{color:var(--good)}
.figures{columns:2 440px;column-gap:14px;margin-bottom:14px}figure{break-inside:avoid}
table{border-collapse:collapse;font-variant-numeric:tabular-nums;font-size:14px}
td,th{padding:3px 0 3px 26px;text-align:right;border-bottom:1px solid var(--rule);white-space:pre}
th{color:var(--soft);font-weight:600}td:first-child,th:first-child{padding-left:0;text-align:left}
.legend{display:flex;flex-wrap:wrap;gap:0 16px;font-size:13px}
.legend i{display:inline-block;width:14px;height:3px;margin:0 6px 4px 0;background:currentColor}
figure>svg{display:block;width:100%;height:auto}text{fill:var(--soft);font-size:12px}
.grid{stroke:var(--rule);fill:none}.line{stroke:currentColor;stroke-width:2;fill:none;stroke-linejoin:round}
.thin{stroke:currentColor;stroke-width:1;fill:none}.faint{opacity:.45}.dashed{stroke-dasharray:5 4}.solid{fill:currentColor}
.shade{fill:currentColor;fill-opacity:.16}.legend i.dashed{background:linear-gradient(90deg,currentColor 36%,#0000 0 64%,currentColor 0)}
.area{fill:currentColor;fill-opacity:.13;stroke:currentColor;stroke-width:2}
.label{fill:currentColor;paint-order:stroke;stroke:var(--card);stroke-width:3px}
.s0{color:var(--s0)}.s1{color:var(--s1)}.s2{color:var(--s2)}.s3{color:var(--s3)}
.s4{color:var(--s4)}.s5{color:var(--s5)}.s6{color:var(--s6)}.s7{color:var(--s7)}
)";

std::string table_html(const std::vector<TextRow>& table) {
  std::string html = "<table>\n";
  for (const TextRow& row : table) {
    html += "<tr>";
    for (const std::string& cell : row) {
      html += fmt::format("<{0}{1}>{2}</{0}>", &row == table.data() ? "th" : "td",
                          row.size() == 1 ? fmt::format(" colspan=\"{}\"", table[0].size()) : "",
                          escaped(cell));
    }
    html += "</tr>\n";
  }
  return html + "</table>";
}

}  // namespace

Page::Page(std::string_view title, std::string_view subtitle)
    : title_(escaped(title)),
      body_(fmt::format("<header><h1>{}</h1><p>{}</p></header>\n", title_, escaped(subtitle))) {}

void Page::add_facts(const std::vector<Fact>& facts, bool good) {
  body_ += good ? "<dl class=\"good\">" : "<dl>";
  for (const auto& [label, text] : facts)
    body_ += fmt::format("<dt>{}</dt><dd>{}</dd>\n", escaped(label), escaped(text));
  body_ += "</dl>\n";
}

void Page::add_figures(const std::vector<Figure>& figures) {
  body_ += "<div class=\"figures\">\n";
  for (const auto& [title, caption, drawing] : figures) {
    if (drawing.empty()) continue;
    body_ += fmt::format("<figure><figcaption><h2>{}</h2><p>{}</p></figcaption>\n{}</figure>\n",
                         escaped(title), escaped(caption), drawing);
  }
  body_ += "</div>\n";
}

void Page::add_passages(const Passages& passages) {
  for (const auto& [prose, table] : passages) {
    if (prose.empty() && table.empty()) continue;
    std::string paragraphs;
    for (std::string_view rest = prose; !rest.empty();)
      paragraphs += fmt::format("<p>{}</p>", escaped(take_line(rest)));
    body_ += fmt::format("<section>{}{}</section>\n", paragraphs,
                         table.empty() ? "" : table_html(table));
  }
}

std::string Page::html() const {
  return fmt::format(R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"/>
<meta name="viewport" content="width=device-width,initial-scale=1"/>
<title>{} - denselp</title>
<style>{}</style></head>
<body>
{}</body></html>
)",
                     title_, kStyle, body_);
}

}  // namespace denselp::io
