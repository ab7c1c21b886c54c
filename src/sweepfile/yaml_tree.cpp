#include "sweepfile/yaml_tree.hpp"

#include <fmt/format.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <map>
#include <optional>
#include <sstream>
#include <utility>

#include "blinksweep/support/text.hpp"
#include "sweepfile/yaml_tags.hpp"

namespace blinksweep::sweepfile {
namespace {

using Kind = YamlNode::Kind;

const std::string too_deep = fmt::format(
    "the nesting is deeper than the limit of {} levels; use dotted names", most_nesting);

class TreeBuilder : public YAML::EventHandler {
 public:
  TreeBuilder(int override, Origin origin, Mistakes& mistakes)
      : override_(override), origin_(origin), mistakes_(mistakes) {}

  struct TagFault {
    Place place;
    std::string message;
  };

  YamlNode::Pointer root;
  YAML::Mark document_start;
  /// Of an ignored value that holds bytes, which may be what the parser then fails on.
  std::optional<TagFault> ignored_bytes;

  [[nodiscard]] Place place_of(const YAML::Mark& mark) const {
    return {std::max(1, mark.line + 1), override_};
  }
  /// Where the innermost list or map that is still open began, or 0.
  [[nodiscard]] int open_since() const { return open_.empty() ? 0 : open_.back().node.place.line; }

  void OnDocumentStart(const YAML::Mark& mark) override { document_start = mark; }
  void OnDocumentEnd() override {}
  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    finish(start(Kind::nothing, mark, "", anchor));
  }
  void OnScalar(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                const std::string& value) override {
    Open scalar = start(Kind::scalar, mark, tag, anchor);
    scalar.node.text = value;
    scalar.node.text_bytes = value.size();
    if (is_binary_tag(tag)) {
      const auto outermost =
          std::ranges::find_if(open_, [](const Open& outer) { return outer.fault.has_value(); });
      ignored_bytes = outermost == open_.end() ? scalar.fault : outermost->fault;
    }
    finish(std::move(scalar));
  }
  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto found = anchors_.find(anchor);
    if (found == anchors_.end()) {
      mistakes_.give_up(place_of(mark), "an alias stands inside its own anchor; move it out");
    }
    attach(found->second.node, place_of(mark), found->second.fault);
  }
  void OnSequenceStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value /*style*/) override {
    open(start(Kind::list, mark, tag, anchor));
  }
  void OnMapStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value /*style*/) override {
    open(start(Kind::map, mark, tag, anchor));
  }
  void OnSequenceEnd() override { close(); }
  void OnMapEnd() override { close(); }

 private:
  struct Open {
    YamlNode node;
    std::string tag;
    YAML::anchor_t anchor;
    std::optional<TagFault> fault = {};  // its own, or the first within it
  };
  struct Anchored {
    YamlNode::Pointer node;
    std::optional<TagFault> fault;
  };

  /// Under a top-level name that starts with x-, where a value counts only through its aliases.
  [[nodiscard]] bool in_ignored_value() const {
    if (open_.empty()) return false;
    const YamlNode& top = open_.front().node;
    return top.kind == Kind::map && top.items.size() % 2 == 1 &&
           lower_case(top.items.back()->text).starts_with("x-");
  }

  /// At once, since what follows such a tag is often more than the parser can read.
  void refuse_if_used(const std::optional<TagFault>& fault) {
    if (fault && origin_ == Origin::typed && !in_ignored_value())
      mistakes_.give_up(fault->place, fault->message);
  }

  Open start(Kind kind, const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor) {
    const Place place = place_of(mark);
    Open started{{.kind = kind, .place = place, .position = static_cast<std::size_t>(mark.pos)},
                 tag,
                 anchor};
    if (const std::string fault = unreadable_tag_fault(tag); !fault.empty())
      started.fault = {place, fault};
    refuse_if_used(started.fault);
    return started;
  }

  void open(Open started) {
    if (open_.size() >= most_nesting) mistakes_.give_up(started.node.place, too_deep);
    open_.push_back(std::move(started));
  }

  void close() {
    Open closed = std::move(open_.back());
    open_.pop_back();
    finish(std::move(closed));
  }

  void finish(Open whole) {
    if (const std::string fault = apply_tag(whole.tag, whole.node); !fault.empty())
      whole.fault = {whole.node.place, fault};
    if (whole.node.kind == Kind::map) pair_up(whole.node);
    const auto shared = std::make_shared<const YamlNode>(std::move(whole.node));
    if (whole.anchor != YAML::NullAnchor) anchors_[whole.anchor] = {shared, whole.fault};
    attach(shared, shared->place, whole.fault);
  }

  void attach(const YamlNode::Pointer& node, Place place, const std::optional<TagFault>& fault) {
    refuse_if_used(fault);
    if (open_.empty()) {
      root = node;
      return;
    }
    if (open_.size() > 1 && !open_.back().fault) open_.back().fault = fault;
    YamlNode& parent = open_.back().node;
    parent.items.push_back(node);
    parent.size += node->size;
    parent.text_bytes += node->text_bytes;
    parent.depth = std::max(parent.depth, node->depth + 1);
    if (parent.depth > most_nesting + 1) mistakes_.give_up(place, too_deep);
    if (parent.size > most_yaml_nodes) {
      mistakes_.give_up(place, fmt::format("with its aliases expanded the file passes the limit of "
                                           "{} values; use ranges, or split the sweep",
                                           most_yaml_nodes));
    }
    if (parent.text_bytes > most_expanded_bytes && origin_ == Origin::typed) {
      mistakes_.give_up(place, fmt::format("with its aliases expanded the file passes the limit of "
                                           "{} of text; shorten the values that they repeat",
                                           bytes_text(most_expanded_bytes)));
    }
  }

  /// Turns a map's items, which alternate between keys and values, into its entries.
  void pair_up(YamlNode& map) {
    const std::vector<YamlNode::Pointer> items = std::exchange(map.items, {});
    std::map<std::string, Place> seen;
    std::vector<YamlNode::Pointer> sources;
    for (std::size_t i = 0; i + 1 < items.size(); i += 2) {
      const YamlNode& key = *items[i];
      const YamlNode::Pointer& value = items[i + 1];
      const std::string name = lower_case(key.text);
      if (key.kind != Kind::scalar) {
        mistakes_.add(key.place, "a name is missing before ':'; write name: value");
      } else if (name == "<<") {
        const auto& more = value->kind == Kind::list ? value->items : std::vector{value};
        sources.insert(sources.end(), more.begin(), more.end());
      } else if (const auto [first, fresh] = seen.emplace(name, key.place); fresh) {
        map.entries.push_back({name, key.place, value});
      } else {
        mistakes_.add(key.place, fmt::format("{} is given twice, first at {}; remove one",
                                             in_quotes(name), mistakes_.describe(first->second)));
      }
    }
    for (const YamlNode::Pointer& source : sources) {
      if (source->kind != Kind::map) {
        mistakes_.add(source->place, "'<<' merges only maps; point it at names with values");
      }
      for (const YamlNode::Entry& entry : source->entries) {
        if (seen.emplace(entry.key, entry.place).second) {
          map.entries.push_back({entry.key, entry.place, entry.value, true});
        }
      }
    }
  }

  int override_;
  Origin origin_;
  Mistakes& mistakes_;
  std::vector<Open> open_;
  std::map<YAML::anchor_t, Anchored> anchors_;
};

/// Catches what yaml-cpp misreads or is slow to refuse, and returns text that it can go on with.
std::string check_lines(const std::string& text, int override, Mistakes& mistakes) {
  std::string checked;
  std::istringstream lines(text);
  Place place{0, override};
  std::size_t brackets = 0;
  for (std::string line; std::getline(lines, line);) {
    ++place.line;
    const std::size_t start = line.find_first_not_of(" \t");
    if (start == std::string::npos || line[start] == '#') line.clear();
    if (!line.empty() && line.compare(start, 3, "```") == 0) {
      mistakes.add(place, "this is a Markdown fence, not YAML; delete the line");
      line.clear();
    }
    if (!line.empty() && line.find('\t') < start) {
      mistakes.add(place, "there is a tab in the indentation; indent with spaces");
      line.insert(0, static_cast<std::size_t>(std::count(&line[0], &line[start], '\t')), ' ');
    }
    std::ranges::replace(line, '\t', ' ');
    for (const char letter : std::string_view(line).substr(0, line.find(" #"))) {
      if (letter == '[' || letter == '{') ++brackets;
      if ((letter == ']' || letter == '}') && brackets > 0) --brackets;
      if (brackets > most_nesting) mistakes.give_up(place, too_deep);
    }
    checked += line + '\n';
  }
  return checked;
}

std::string syntax_message(const YAML::Exception& error, int open_since) {
  if (error.msg == YAML::ErrorMsg::END_OF_SEQ_FLOW ||
      error.msg == YAML::ErrorMsg::END_OF_MAP_FLOW) {
    return fmt::format(
        "the bracket opened on line {} is not closed, or a comma is missing; close it with ] or }}",
        open_since);
  }
  return fmt::format(
      "this is not valid YAML ({}); check the indentation, the quotes, and that a space follows "
      "each ':'",
      error.msg.substr(0, 80));
}

}  // namespace

const YamlNode::Entry* YamlNode::find(const std::string& key) const {
  const auto found = std::ranges::find(entries, key, &Entry::key);
  return found == entries.end() ? nullptr : &*found;
}

YamlNode::Pointer parse_yaml(const std::string& text, int override, Origin origin,
                             Mistakes& mistakes) {
  std::istringstream stream(check_lines(text, override, mistakes));
  TreeBuilder builder(override, origin, mistakes);
  YamlNode::Pointer document = std::make_shared<const YamlNode>(YamlNode{.place = {1, override}});
  try {
    YAML::Parser parser(stream);
    for (int position = -1; parser.HandleNextDocument(builder);) {
      const Place start = builder.place_of(builder.document_start);
      // On a stray comma or bracket, yaml-cpp yields empty documents for ever.
      if (builder.document_start.pos == std::exchange(position, builder.document_start.pos)) {
        mistakes.give_up(start, "this is not valid YAML; remove the stray comma or bracket");
      }
      if (builder.root->kind == Kind::nothing) continue;
      if (document->kind != Kind::nothing) {
        mistakes.add(start,
                     "a second document starts here, and a file holds one sweep; remove "
                     "the '---', or indent this line like those above it");
        break;
      }
      document = builder.root;
    }
  } catch (const YAML::Exception& error) {
    if (const auto& bytes = builder.ignored_bytes) mistakes.give_up(bytes->place, bytes->message);
    Place place = builder.place_of(error.mark);
    place.line = std::min(place.line, 1 + static_cast<int>(std::ranges::count(text, '\n')));
    mistakes.give_up(place, syntax_message(error, builder.open_since()));
  }
  return document;
}

}  // namespace blinksweep::sweepfile
