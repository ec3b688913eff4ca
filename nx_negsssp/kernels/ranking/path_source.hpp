// The order of paths: least cost, then fewest edges, then the first in adjacency order.
#pragma once

#include "base/numbers.hpp"

namespace negsssp {

// What ranks a path before adjacency order does.
template <class T>
struct PathLength {
  T cost;
  Word edges;

  friend PathLength operator+(const PathLength& a, const PathLength& b) {
    return {a.cost + b.cost, a.edges + b.edges};
  }
  friend bool operator==(const PathLength& a, const PathLength& b) {
    return a.edges == b.edges && a.cost == b.cost;
  }
  friend bool operator<(const PathLength& a, const PathLength& b) {
    return a.cost == b.cost ? a.edges < b.edges : a.cost < b.cost;
  }
};

// Simple paths between two nodes, in that order.
class PathSource {
 public:
  virtual ~PathSource() = default;
  // The edges of the next path, or none when all have been given. After an exception, it must not
  // be called.
  virtual Buffer<Index> next(Monitor& monitor) = 0;
  virtual Word scanned() const = 0;
};

}  // namespace negsssp
