// Balls around a vertex, without hops. A ball of k vertices costs O(k^2 log k), whatever the
// degrees: each list is left at its first edge that leads out of the ball.
#pragma once

#include "lists.hpp"

namespace negsssp {

// Dijkstra's algorithm, one vertex at a time, by altitude: distance + height.
class Ball {
 public:
  explicit Ball(SortedLists& lists) : lists_(lists), stamp_(lists.rows.nodes, none) {}

  void restart(Index centre) {
    ++search_;
    frontier_.assign(1, {.altitude = lists_.height[centre],
                         .vertex = centre,
                         .owner = none,
                         .rank = 0,
                         .distance = 0});
  }

  // The altitude of the nearest vertex outside the ball, or `infinite`.
  Word next_altitude(Monitor& monitor) {
    while (!frontier_.empty() && stamp_[frontier_[0].vertex] == search_) {
      pop(monitor);
    }
    return frontier_.empty() ? infinite : frontier_[0].altitude;
  }

  struct Member {
    Index vertex;
    Word distance;
  };

  // Takes that vertex in.
  Member grow(Monitor& monitor) {
    const Index v = frontier_[0].vertex;
    const Word distance = frontier_[0].altitude - lists_.height[v];
    stamp_[v] = search_;
    pop(monitor);
    push(v, 0, distance, monitor);
    return {v, distance};
  }

 private:
  // The lightest unread entry in the list of `owner`, which lies at `distance`.
  struct Cursor {
    Word altitude;
    Index vertex;
    Index owner;
    Index rank;
    Word distance;
    bool operator<(const Cursor& other) const { return altitude > other.altitude; }
  };

  void push(Index owner, Index rank, Word distance, Monitor& monitor) {
    for (; rank < lists_.rows.degree(owner); ++rank) {
      const auto entry = lists_.at(owner, rank, monitor);
      if (distance + entry.altitude >= infinite) {
        return;
      }
      if (stamp_[entry.vertex] == search_) {
        continue;
      }
      frontier_.push_back({distance + entry.altitude, entry.vertex, owner, rank, distance});
      std::push_heap(frontier_.begin(), frontier_.end());
      return;
    }
  }

  void pop(Monitor& monitor) {
    std::pop_heap(frontier_.begin(), frontier_.end());
    const Cursor cursor = frontier_.back();
    frontier_.pop_back();
    if (cursor.owner != none) {
      push(cursor.owner, cursor.rank + 1, cursor.distance, monitor);
    }
  }

  SortedLists& lists_;
  Buffer<Index> stamp_;
  std::vector<Cursor> frontier_;
  Index search_ = none;
};

// Rows of (which centre or hub, vertex, distance).
struct Members {
  Buffer<Index> owner;
  Buffer<Index> vertex;
  Buffer<Word> distance;

  void add(Index i, Index v, Word d, Word max_size) {
    if (std::ssize(owner) >= max_size) {
      throw OverLimit();
    }
    owner.push_back(i);
    vertex.push_back(v);
    distance.push_back(d);
  }
};

// For each centre, the vertices whose altitude is below its line. It stops short once it has read
// more than `max_work` list entries, which the caller sees in `lists.scanned`.
inline Members balls_below(SortedLists& lists, Indices centres, Words lines, Word max_size,
                           Word max_work, Monitor& monitor) {
  Members members;
  Ball ball(lists);
  for (Index i = 0; i < count_of(centres) && lists.scanned <= max_work; ++i) {
    ball.restart(centres[i]);
    while (ball.next_altitude(monitor) < lines[i]) {
      const auto [v, distance] = ball.grow(monitor);
      members.add(i, v, distance, max_size);
    }
  }
  return members;
}

// For each pair of balls, the altitude of the nearest vertex outside each.
struct Stops {
  Buffer<Word> in;
  Buffer<Word> out;
};

// Where each in-ball and its out-ball stop, if they grow in step until their radii sum to zero or
// more. Throws OverLimit after `max_work` list entries.
inline Stops grow_in_step(SortedLists& in, SortedLists& out, Indices in_centres,
                          Indices out_centres, Word max_work, Monitor& monitor) {
  Buffer<Word> in_stops(in_centres.size());
  Buffer<Word> out_stops(in_centres.size());
  Ball in_ball(in);
  Ball out_ball(out);
  for (std::size_t i = 0; i < in_centres.size(); ++i) {
    in_ball.restart(in_centres[i]);
    out_ball.restart(out_centres[i]);
    while (true) {
      in_stops[i] = in_ball.next_altitude(monitor);
      out_stops[i] = out_ball.next_altitude(monitor);
      if (in_stops[i] + out_stops[i] >= 0) {
        break;
      }
      if (in.scanned + out.scanned > max_work) {
        throw OverLimit();
      }
      in_ball.grow(monitor);
      out_ball.grow(monitor);
    }
  }
  return {std::move(in_stops), std::move(out_stops)};
}

}  // namespace negsssp
