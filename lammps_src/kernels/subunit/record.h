// Rows of the record file, and paths thinned to a fixed number of frames.
#pragma once

#include "kernels/math/pose.h"

#include <cstdint>
#include <cstdio>
#include <initializer_list>
#include <string>
#include <vector>

namespace pyclathrin::subunit {

constexpr const char *pose_columns = "x,y,z,quatw,quati,quatj,quatk";

inline std::string row_of(std::uint64_t trial, std::initializer_list<double> values,
                          const Pose *pose = nullptr) {
  std::string row = std::to_string(trial);
  const auto append = [&](std::initializer_list<double> numbers) {
    for (const double number : numbers) {
      char text[32];
      std::snprintf(text, sizeof text, ",%.10g", number);
      row += text;
    }
  };
  append(values);
  if (pose)
    append({pose->position.x, pose->position.y, pose->position.z, pose->turn.w, pose->turn.v.x,
            pose->turn.v.y, pose->turn.v.z});
  return row + '\n';
}

class Path {
public:
  static std::string columns() { return std::string("success,time,contacts,") + pose_columns; }

  void add(double time, int contacts, const Pose &pose) {
    last = {time, contacts, pose};
    if (seen++ % stride != 0) return;
    frames.push_back(last);
    if (frames.size() < 2 * fewest_frames) return;
    for (std::size_t k = 0; k < fewest_frames; ++k) frames[k] = frames[2 * k];
    frames.resize(fewest_frames);
    stride *= 2;
  }

  std::string rows(std::uint64_t trial, bool success) {
    if ((seen - 1) % stride != 0) frames.push_back(last);
    std::string text;
    for (const Frame &frame : frames)
      text += row_of(trial, {1. * success, frame.time, 1. * frame.contacts}, &frame.pose);
    return text;
  }

private:
  static constexpr std::size_t fewest_frames = 128;
  struct Frame {
    double time;
    int contacts;
    Pose pose;
  };
  std::vector<Frame> frames;
  Frame last{};
  std::uint64_t seen = 0, stride = 1;
};

} // namespace pyclathrin::subunit
