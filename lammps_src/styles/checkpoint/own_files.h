// The files that a deck writes besides the outputs that fix checkpoint lists. On a resumed launch
// the deck's commands open them anew, which empties them. So they wait under another name, and
// then take the place of the new ones, behind the descriptors that LAMMPS already holds.
// All of this is for the first rank. Failures throw std::runtime_error.
#pragma once

#include "styles/checkpoint/deck_text.h"

#include <cstdint>
#include <map>
#include <string>
#include <utility>

namespace pyclathrin {

class OwnFiles {
public:
  struct Note {
    std::intmax_t bytes = -1; // -1: it does not exist
    bool open = false;
    bool in_parts = false; // it cannot be cut and continued

    template <class Text> void pass(Text &text) { text(bytes, open, in_parts); }
  };
  using Notes = std::map<std::string, Note>;

  // Files that are open by now, such as the screen, are not the deck's.
  OwnFiles();
  OwnFiles(const OwnFiles &) = delete;
  OwnFiles &operator=(const OwnFiles &) = delete;
  ~OwnFiles();

  void add(const std::string &file, bool appended);
  void add_open_files();
  // Adds those that fit the `patterns` and have changed since the last call.
  void add_changed(const Names &patterns);

  // Puts the files on the disk and returns their lengths. The patterns `in_parts` are those of open
  // files that cannot be continued.
  Notes note(const Words &listed_elsewhere, const Names &in_parts);

  // Both return their warnings.
  Words set_aside(const Notes &checkpoint);
  Words go_on();
  // Leaves the files that still wait as they were, after a launch that failed.
  void put_back() noexcept;

  // The files outside the folder that the deck appends to. Other runs may too, so they are never
  // cut.
  Names shared;

private:
  std::map<std::string, int> open_files() const;
  void join(const std::string &file, bool with_new_content);

  Names known, foreign;
  Notes waiting;
  std::map<std::string, std::pair<std::uintmax_t, std::intmax_t>> last_seen; // length and time
  bool has_looked = false;
};

// The path of an open regular file, relative if it is in the present folder; or else "".
std::string path_of_descriptor(int descriptor);

} // namespace pyclathrin
