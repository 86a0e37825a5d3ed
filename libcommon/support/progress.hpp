#pragma once

#include <string>

namespace xiga {

/// A line on the terminal that tells how far long work has come. Rank 0 draws it once the work has taken two seconds,
/// and wipes it at the end. It needs a terminal as standard error, or XIGA_TERMINAL=1 to say that a launcher passes
/// standard error on to one.
class Progress {
 public:
  /// `total` is in any unit of work, such as this rank's cells.
  Progress(std::string activity, double total);
  ~Progress();
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;

  /// Cheap enough for an inner loop.
  void advance(double work = 1) { reach(done_ + work); }
  void reach(double done) {
    done_ = done;
    if (done_ >= next_look_) draw();
  }

 private:
  void draw();

  std::string activity_;
  double total_;
  double done_ = 0;
  double next_look_;
  double next_time_;
  bool is_drawn_ = false;
};

}  // namespace xiga
