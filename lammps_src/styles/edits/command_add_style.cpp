// add_style: puts further pair, bond or angle styles beside those that a file has set up. LAMMPS
// forgets all coefficients when a style becomes hybrid, so that file's commands are given again.
#include "styles/base/arguments.h"
#include "styles/base/ranks.h"
#include "styles/base/registry.h"

#include "command.h"
#include "force.h"
#include "input.h"
#include "utils.h"

#include <algorithm>
#include <fstream>
#include <stdexcept>

using namespace LAMMPS_NS;

namespace pyclathrin {
namespace {

using Words = std::vector<std::string>;

// The words of each command, without comments.
std::vector<Words> commands_in(const std::string &text) {
  std::vector<Words> found;
  std::string joined;
  for (const std::string &line : utils::split_lines(text)) {
    joined += " " + utils::trim(line);
    if (joined.back() == '&') {
      joined.pop_back();
      continue;
    }
    if (Words words = utils::split_words(utils::trim_comment(joined)); !words.empty())
      found.push_back(words);
    joined.clear();
  }
  return found;
}

class AddStyle : public Command {
public:
  explicit AddStyle(LAMMPS *lmp) : Command(lmp) {}

  void command(int narg, char **arg) override {
    Arguments args(lmp, "add_style", narg, arg);
    kind = args.keyword({"pair", "bond", "angle"});
    file = args.named("file").word();
    Words added{args.named("style").word()};
    while (!args.done()) added.push_back(args.word());
    if (!is_style(added[0])) args.fail(fmt::format("there is no {} style {}", kind, added[0]));

    Words hybrid{kind + "_style", "hybrid"};
    std::vector<Words> later;
    std::string only_style; // unless the file's is hybrid already
    for (Words words : commands_in(read_file())) {
      if (words[0] == kind + "_style" && words.size() > 1) {
        const bool is_hybrid = utils::strmatch(words[1], "^hybrid");
        only_style = is_hybrid ? "" : words[1];
        hybrid = words;
        if (!is_hybrid) hybrid.insert(hybrid.begin() + 1, "hybrid");
        later.clear();
      } else if (words[0] == kind + "_coeff" || words[0] == kind + "_modify") {
        const std::size_t place = std::min<std::size_t>(kind == "pair" ? 3 : 2, words.size());
        if (words[0] == kind + "_coeff" && !only_style.empty())
          words.insert(words.begin() + static_cast<long>(place), only_style);
        later.push_back(words);
      } else if (hides_commands(words)) {
        args.fail(fmt::format("it cannot repeat the '{}' command of {}. Move that into the deck",
                              words[0], file));
      }
    }
    merge(added, hybrid);
    // The arguments are spent from here on, as Input keeps only one command's.
    input->one(utils::join_words(hybrid, " "));
    for (const Words &words : later) input->one(utils::join_words(words, " "));
  }

private:
  bool is_style(const std::string &name) const {
    if (kind == "pair") return force->pair_map->count(name) > 0;
    return (kind == "bond" ? force->bond_map->count(name) : force->angle_map->count(name)) > 0;
  }

  bool hides_commands(const Words &words) const {
    return words[0] == "include" || utils::strmatch(utils::join_words(words, " "), kind + "_coeff");
  }

  // A style that is there already is shared, and takes the new settings.
  void merge(const Words &added, Words &hybrid) const {
    const auto next_style = [&](auto from, auto end) {
      return std::find_if(from + 1, end, [&](const std::string &word) { return is_style(word); });
    };
    for (auto style = added.begin(); style != added.end();) {
      const auto end = next_style(style, added.end());
      auto place = std::find(hybrid.begin(), hybrid.end(), *style);
      if (place != hybrid.end()) place = hybrid.erase(place, next_style(place, hybrid.end()));
      hybrid.insert(place, style, end);
      style = end;
    }
  }

  std::string read_file() const {
    std::vector<char> text;
    fail_together(lmp, "add_style", [&] {
      if (comm->me != 0) return;
      std::ifstream stream(file);
      if (!stream) throw std::runtime_error("cannot read " + file);
      text.assign(std::istreambuf_iterator<char>(stream), {});
    });
    text = gather_all(world, text);
    return {text.begin(), text.end()};
  }

  std::string kind, file;
};

const Registration<AddStyle> registration{"command", "add_style"};

} // namespace
} // namespace pyclathrin
