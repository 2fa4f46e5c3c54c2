#include "styles/checkpoint/deck_text.h"

#include "pointers.h"

#include <algorithm>
#include <cctype>
#include <filesystem>
#include <fstream>
#include <iomanip>
#include <sstream>
#include <utility>

namespace utils = LAMMPS_NS::utils;

namespace pyclathrin {
namespace {

Names thermo_quantities() {
  return {"temp",  "press",  "pe",   "ke",     "etotal",    "evdwl",    "epair",
          "ebond", "eangle", "emol", "edihed", "eimp",      "pxx",      "pyy",
          "pzz",   "pxy",    "pxz",  "pyz",    "econserve", "enthalpy", "ecouple"};
}

bool is_file(const std::string &name) {
  std::error_code ignored;
  return std::filesystem::is_regular_file(name, ignored);
}

bool ends_with(const std::string &word, const std::string &ending) {
  return word.size() >= ending.size() && word.rfind(ending) == word.size() - ending.size();
}

Words identifiers(std::string text) {
  std::replace_if(
      text.begin(), text.end(), [](unsigned char c) { return !std::isalnum(c) && c != '_'; }, ' ');
  return words_of(text);
}

bool uses_compute(const std::string &text) {
  const Words names = identifiers(text);
  return mentions(text, thermo_quantities()) ||
         std::any_of(names.begin(), names.end(), [](const std::string &name) {
           return name.rfind("c_", 0) == 0 || name.rfind("f_", 0) == 0;
         });
}

bool sets_physics(const std::string &command) {
  return (ends_with(command, "_coeff") || ends_with(command, "_style") ||
          command.rfind("compute", 0) == 0 || command == "fix_modify") &&
         command != "thermo_style";
}

// One past the end of the ${name}, $(formula) or $x that starts at `start`.
std::size_t end_of_variable(const std::string &text, std::size_t start) {
  int depth = 0;
  for (std::size_t k = start + 1; k < text.size(); ++k) {
    depth += (text[k] == '(' || text[k] == '{') - (text[k] == ')' || text[k] == '}');
    if (depth <= 0) return k + 1;
  }
  return text.size();
}

// The parts of a command that are worked out as it is read: formulas, and names as v_name.
std::string immediate_parts(const Words &command) {
  const std::string text = utils::join_words(command, " ");
  std::string parts;
  for (auto at = text.find('$'); at != std::string::npos && at + 1 < text.size();) {
    const std::size_t end = end_of_variable(text, at);
    const std::size_t name = at + 1 + (text[at + 1] == '{');
    parts += (text[at + 1] == '(' ? " " : " v_") + text.substr(name, end - name);
    at = text.find('$', end);
  }
  return parts;
}

Words logical_lines(const std::string &file) {
  std::ifstream stream(file);
  Words lines;
  std::string joined;
  bool in_triple_quotes = false;
  for (std::string line; std::getline(stream, line);) {
    line = utils::trim(utils::utf8_subst(line));
    for (auto at = line.find(R"(""")"); at != std::string::npos; at = line.find(R"(""")", at + 3))
      in_triple_quotes = !in_triple_quotes;
    const bool goes_on = ends_with(line, "&");
    joined += line.substr(0, line.size() - goes_on) + ' ';
    if (!goes_on && !in_triple_quotes) lines.push_back(std::exchange(joined, ""));
  }
  return lines;
}

class Flattener {
public:
  explicit Flattener(const Values &variables) : variables(variables) {}

  void add_file(const std::string &file) {
    if (!is_file(file) || !seen.insert(std::filesystem::canonical(file)).second) return;
    for (const std::string &line : logical_lines(file)) add(words_of(line));
  }

  std::ostringstream text;

private:
  void add(const Words &command) {
    if (command.size() < 2) return;
    for (const std::string &word : command) text << std::quoted(word) << ' ';
    text << '\n';
    if (command[0] == "include" || command[0] == "jump") add_file(expanded(command[1], variables));
    if (command[0] != "if" && command[0] != "run") return;
    for (std::size_t k = 2; k < command.size(); ++k)
      if (command[k - 1] != "elif") add(words_of(command[k]));
  }

  const Values &variables;
  Names seen;
};

// The words of a command that may name a file which it reads.
Words read_by(const Words &command) {
  const std::string &name = command[0];
  if (name == "include" || name == "jump") return {command[1]};
  if (name == "molecule" || ends_with(name, "_coeff")) return {command.begin() + 2, command.end()};
  const auto after = [&](std::size_t place, const Names &keys) {
    return command.size() > place + 1 && keys.count(command[place]) ? Words{command[place + 1]}
                                                                    : Words{};
  };
  if (name == "variable") return after(2, {"file", "atomfile"});
  if (name == "fix_modify") return after(2, {"configfile"});
  return name == "fix" ? after(3, {"colvars"}) : Words{};
}

void add_colvars_inputs(const std::string &configuration, Names &found) {
  for (const std::string &line : logical_lines(configuration)) {
    const Words words = words_of(line);
    for (std::size_t k = 1; k < words.size(); ++k)
      if (ends_with(utils::lowercase(words[k - 1]), "file") && is_file(words[k]))
        found.insert(words[k]);
  }
}

} // namespace

// utils::split_words loses letters where one kind of quote stands within the other.
Words words_of(const std::string &line) {
  constexpr const char *blanks = " \t\r\n";
  Words words;
  for (auto at = line.find_first_not_of(blanks); at != std::string::npos && line[at] != '#';) {
    std::size_t quotes = line[at] == '"' || line[at] == '\'';
    if (line.compare(at, 3, R"(""")") == 0) quotes = 3;
    const std::size_t end =
        std::min(line.size(), quotes ? line.find(line.substr(at, quotes), at + quotes)
                                     : line.find_first_of(blanks + std::string("#"), at));
    words.push_back(line.substr(at + quotes, end - at - quotes));
    at = line.find_first_not_of(blanks, end + quotes);
  }
  return words;
}

bool mentions(const std::string &text, const Names &names) {
  const Words words = identifiers(text);
  return std::any_of(words.begin(), words.end(), [&](const std::string &word) {
    return names.count(word) || (word.rfind("v_", 0) == 0 && names.count(word.substr(2)));
  });
}

std::string expanded(const std::string &word, const Values &values) {
  const std::size_t start = word.find('$');
  if (start == std::string::npos || start + 1 == word.size()) return word;
  const std::size_t end = end_of_variable(word, start), brace = word[start + 1] == '{';
  const auto known = values.find(word.substr(start + 1 + brace, end - start - 1 - 2 * brace));
  return word.substr(0, start) + (known == values.end() ? "*" : known->second) +
         expanded(word.substr(end), values);
}

DeckText::DeckText(const std::string &text) {
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) {
    std::istringstream words(line);
    commands.emplace_back();
    for (std::string word; words >> std::quoted(word);) commands.back().push_back(word);
  }
}

std::string DeckText::flattened(const Words &files, const Values &variables) {
  Flattener flattener(variables);
  for (const std::string &file : files) flattener.add_file(file);
  return flattener.text.str();
}

Names DeckText::files_read(const Values &variables) const {
  Names found;
  for (const Words &command : commands)
    for (const std::string &word : read_by(command)) {
      const std::string file = expanded(word, variables);
      if (!is_file(file)) continue;
      found.insert(file);
      if (command[0].rfind("fix", 0) == 0) add_colvars_inputs(file, found);
    }
  for (const std::string &word : files_printed()) found.erase(expanded(word, variables));
  return found;
}

Names DeckText::files_printed() const {
  Names found;
  for (const Words &command : commands)
    for (std::size_t k = 3; k < command.size() && command[0] == "print"; ++k)
      if (command[k - 1] == "file" || command[k - 1] == "append") found.insert(command[k]);
  return found;
}

Names DeckText::files_appended() const {
  Names found;
  Values dump_files;
  for (const Words &command : commands) {
    const std::string &name = command[0];
    if (name == "dump" && command.size() > 5) dump_files[command[1]] = command[5];
    const auto append = std::find(command.begin() + 2, command.end(), "append");
    if (append == command.end()) continue;
    if (name == "log") found.insert(command[1]);
    if (append + 1 == command.end()) continue;
    if (name == "print" || name == "fix") found.insert(append[1]);
    if (name == "dump_modify" && append[1] == "yes") found.insert(dump_files[command[1]]);
    if (name == "write_dump" && append[1] == "yes") found.insert(command[3]);
  }
  found.erase("");
  return found;
}

Names DeckText::dependents(Names names) const {
  for (std::size_t before = 0; before != names.size();) {
    before = names.size();
    for (const Words &command : commands)
      if (command[0] == "variable" && command.size() > 3 &&
          mentions(utils::join_words({command.begin() + 3, command.end()}, " "), names))
        names.insert(command[1]);
  }
  return names;
}

Names DeckText::computed_variables() const {
  Names computed;
  for (const Words &command : commands)
    if (command[0] == "variable" && command.size() > 3 && command[2] != "string" &&
        command[2] != "index" && uses_compute(command[3]))
      computed.insert(command[1]);
  return dependents(computed);
}

bool DeckText::evaluates_computes() const {
  const Names computed = computed_variables();
  return std::any_of(commands.begin(), commands.end(), [&](const Words &command) {
    const bool by_variable =
        command[0] == "group" && command.size() > 3 && command[2] == "variable";
    const std::string parts = by_variable ? "v_" + command[3] : immediate_parts(command);
    const Words names = identifiers(parts);
    return std::any_of(names.begin(), names.end(), [&](const std::string &name) {
      return name.rfind("v_", 0) == 0 ? computed.count(name.substr(2)) > 0 : uses_compute(name);
    });
  });
}

Values DeckText::index_defaults() const {
  Values found;
  const auto note = [&](const Words &command, bool certain) {
    if (command.size() < 4 || command[0] != "variable" || command[2] != "index") return;
    const bool plain = certain && command.size() == 4 && command[3].find('$') == std::string::npos;
    found.emplace(command[1], plain ? command[3] : "");
  };
  for (const Words &command : commands) {
    note(command, true);
    if (command[0] == "if")
      for (const std::string &branch : command) note(words_of(branch), false);
  }
  return found;
}

std::vector<Words> DeckText::read_before(const Words &last) const {
  const auto run = std::find(commands.rbegin(), commands.rend(), last);
  const bool loops = std::any_of(commands.begin(), commands.end(),
                                 [](const Words &command) { return command[0] == "jump"; });
  return {commands.begin(), loops || run == commands.rend() ? commands.end() : run.base()};
}

bool DeckText::is_guarded(const Words &line) const {
  return std::any_of(commands.begin(), commands.end(), [&](const Words &command) {
    return command[0] == "if" && mentions(command[1], dependents({"resumed"})) &&
           std::any_of(command.begin(), command.end(),
                       [&](const std::string &branch) { return words_of(branch) == line; });
  });
}

Words DeckText::settings_that_use(const Words &last, const Names &variables) const {
  const Names names = dependents(variables);
  Words found;
  for (const Words &command : read_before(last))
    if (sets_physics(command[0]) && mentions(immediate_parts(command), names))
      found.push_back(utils::join_words(command, " "));
  return found;
}

Words DeckText::unrepeatable(const Words &last, const Names &changed) const {
  Names of_the_state{"lx",  "ly",  "lz",  "xlo", "xhi",      "ylo",   "yhi",
                     "zlo", "zhi", "vol", "xcm", "gyration", "bound", "density"};
  of_the_state.insert(changed.begin(), changed.end());
  of_the_state.merge(computed_variables());
  of_the_state = dependents(of_the_state);
  const auto follows_the_state = [&](const Words &words) {
    const std::string parts = immediate_parts(words);
    return mentions(parts, of_the_state) || uses_compute(parts);
  };
  const auto steers = [](const std::string &branch) {
    const Words words = words_of(branch);
    return !words.empty() &&
           (words[0] == "jump" || words[0] == "include" || sets_physics(words[0]));
  };
  Words found;
  for (const Words &command : read_before(last)) {
    const std::string &name = command[0];
    if ((sets_physics(name) && follows_the_state(command)) ||
        (name == "if" && follows_the_state({command[1]}) &&
         std::any_of(command.begin(), command.end(), steers)) ||
        (name == "compute" && std::count(command.begin(), command.end(), "once") > 0) ||
        (name == "shell" && command[1] != "mkdir" && command[1] != "putenv"))
      found.push_back(utils::join_words(command, " "));
  }
  return found;
}

std::string DeckText::first_copy(const Words &last) const {
  for (const Words &command : read_before(last))
    if (command[0] == "shell" && (command[1] == "cp" || command[1] == "mv"))
      return utils::join_words(command, " ");
  return "";
}

std::string DeckText::first_unguarded() const {
  const Names set_up{"change_box", "create_atoms", "create_bonds", "displace_atoms", "replicate"};
  std::set<Words> guarded;
  Names appending;
  for (const Words &command : commands) {
    for (const std::string &word : command)
      if (command[0] == "if") guarded.insert(words_of(word));
      else if (command[0] == "dump_modify" && word == "append") appending.insert(command[1]);
  }
  for (const Words &command : commands) {
    const std::string &name = command[0];
    const bool empties =
        (name == "dump" && !appending.count(command[1]) && command.size() > 5 &&
         command[5].find('*') == std::string::npos) ||
        (name == "fix" && std::any_of(command.begin(), command.end(), [](const std::string &word) {
           return word == "file" || word == "colvars";
         }));
    if ((set_up.count(name) || empties) && !guarded.count(command))
      return utils::join_words(command, " ");
  }
  return "";
}

} // namespace pyclathrin
