// The text in which a checkpoint's records are kept: numbers, quoted strings and lists of either.
#pragma once

#include <cstdio>
#include <iomanip>
#include <map>
#include <sstream>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <vector>

namespace pyclathrin {

// A struct takes part through `template <class Text> void pass(Text &text) { text(a, b); }`.
class RecordWriter {
public:
  template <class... Items> void operator()(Items &...items) { (put(items), ...); }
  std::string text() const { return stream.str(); }

private:
  void put(const std::string &word) { stream << std::quoted(word) << ' '; }
  void put(std::string &word) { stream << std::quoted(word) << ' '; }

  template <class Item> void put(std::vector<Item> &list) {
    stream << list.size() << ' ';
    for (Item &item : list) put(item);
  }

  template <class Item> void put(std::map<std::string, Item> &map) {
    stream << map.size() << ' ';
    for (auto &[name, item] : map) (*this)(name, item);
  }

  template <class Item> void put(Item &item) {
    if constexpr (std::is_arithmetic_v<Item>) stream << std::setprecision(17) << item << ' ';
    else item.pass(*this);
  }

  std::ostringstream stream;
};

// Throws std::runtime_error where the text does not fit.
class RecordParser {
public:
  explicit RecordParser(const std::string &text) : stream(text) {}

  template <class... Items> void operator()(Items &...items) {
    (get(items), ...);
    if (!stream) throw std::runtime_error("it is damaged");
  }

  void require_version(int known) {
    int version = 0;
    (*this)(version);
    if (version != known)
      throw std::runtime_error("it has format " + std::to_string(version) + ": upgrade pyclathrin");
  }

private:
  void get(std::string &word) { stream >> std::quoted(word); }

  template <class Item> void get(std::vector<Item> &list) {
    int count = 0;
    for ((*this)(count); count > 0; --count) (*this)(list.emplace_back());
  }

  template <class Item> void get(std::map<std::string, Item> &map) {
    int count = 0;
    std::string name;
    for ((*this)(count); count > 0; --count) {
      (*this)(name);
      (*this)(map[name]);
    }
  }

  template <class Item> void get(Item &item) {
    if constexpr (std::is_arithmetic_v<Item>) stream >> item;
    else item.pass(*this);
  }

  std::istringstream stream;
};

// As a fix's record in a restart file, on the first rank.
inline void write_text_record(std::FILE *restart_file, const std::string &text) {
  const auto bytes = static_cast<int>(text.size() + 1);
  std::fwrite(&bytes, sizeof bytes, 1, restart_file);
  std::fwrite(text.c_str(), 1, bytes, restart_file);
}

} // namespace pyclathrin
