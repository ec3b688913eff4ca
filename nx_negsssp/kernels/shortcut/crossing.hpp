// The loops over the lists A_v inside the Steiner gadgets, ShortcutIn and ShortcutOut.
#pragma once

#include "balls.hpp"

namespace negsssp {

// The lists A_v of one side: the sorted lists, less the edges between a Steiner vertex and its
// parent. A_v omits u if hidden_from[u] is v, or if omits[v] is u.
class AuxiliaryLists {
 public:
  AuxiliaryLists(SortedLists& lists, const Index* hidden_from, const Index* omits)
      : lists_(lists), hidden_from_(hidden_from), omits_(omits) {}

  // How many entries of A_v lie below the altitude.
  Index count_below(Index v, Word altitude, Monitor& monitor) {
    Index count = 0;
    each_below(v, altitude, monitor, [&](Index, Word) { ++count; });
    return count;
  }

  // The altitude of the entry of this rank in A_v, or `infinite` if the list is shorter.
  Word altitude_at(Index v, Word rank, Monitor& monitor) {
    if (rank >= lists_.rows.degree(v)) {
      return infinite;
    }
    for (Index i = 0; i < lists_.rows.degree(v); ++i) {
      const auto entry = lists_.at(v, i, monitor);
      if (!listed(v, entry.vertex)) {
        continue;
      }
      if (rank == 0) {
        return entry.altitude;
      }
      --rank;
    }
    return infinite;
  }

  // For each i, the entries of the list of vertices[i] from altitude cuts[i] up.
  Members entries_from(Indices vertices, Words cuts, Word max_size, Monitor& monitor) {
    Members entries;
    for (Index i = 0; i < count_of(vertices); ++i) {
      each(vertices[i], monitor, [&](Index u, Word weight) {
        if (weight + lists_.height[u] >= cuts[i]) {
          entries.add(i, u, weight, max_size);
        }
      });
    }
    return entries;
  }

  // Each row is (hub, u, d_v + weight), for a request (hub, v, d_v) and an entry u of A_v.
  struct Crossings {
    Members crossing;  // Of those that reach the hub's line, the least for each hub and u.
    Members aside;     // Every one whose u is to be set aside.
  };

  // The requests, extended by the entries of their lists below their cuts. Requests come grouped
  // by hub.
  Crossings cross(EdgeBatch requests, Words cuts, Words lines, const bool* set_aside, Word max_size,
                  Monitor& monitor) {
    Members crossing;
    Members aside;
    Word room = 0;
    for (std::size_t i = 0; i < cuts.size(); ++i) {
      if (cuts[i] == infinite) {
        room += lists_.rows.degree(requests.heads[i]);
      }
    }
    room = std::min(room, max_size);
    crossing.owner.reserve(room);
    crossing.vertex.reserve(room);
    crossing.distance.reserve(room);
    LightestByVertex lightest(lists_.rows.nodes);
    for (std::size_t i = 0; i < cuts.size(); ++i) {
      const Index hub = requests.tails[i];
      const Word distance = requests.weights[i];
      const Word line = lines[hub];
      each_below(requests.heads[i], cuts[i], monitor, [&](Index u, Word weight) {
        if (set_aside[u]) {
          aside.add(hub, u, distance + weight, max_size);
        } else if (distance + weight + lists_.height[u] >= line) {
          lightest.offer(u, distance + weight);
        }
      });
      if (i + 1 == cuts.size() || requests.tails[i + 1] != hub) {
        lightest.drain([&](Index u, Word weight) { crossing.add(hub, u, weight, max_size); });
      }
    }
    return {std::move(crossing), std::move(aside)};
  }

 private:
  bool listed(Index v, Index u) const { return hidden_from_[u] != v && omits_[v] != u; }

  template <class Visit>
  void each(Index v, Monitor& monitor, Visit visit) {
    const WeightedRows& rows = lists_.rows;
    for (Index e = rows.begin(v), end = rows.end(v); e < end; ++e) {
      if (listed(v, rows.heads[e])) {
        visit(rows.heads[e], rows.weights[e]);
      }
    }
    lists_.scanned += rows.degree(v);
    monitor.tick(rows.degree(v) + 1);
  }

  template <class Visit>
  void each_below(Index v, Word altitude, Monitor& monitor, Visit visit) {
    if (altitude == infinite) {
      each(v, monitor, visit);
      return;
    }
    for (Index i = 0; i < lists_.rows.degree(v); ++i) {
      const auto entry = lists_.at(v, i, monitor);
      if (entry.altitude >= altitude) {
        break;
      }
      if (listed(v, entry.vertex)) {
        visit(entry.vertex, lists_.weight(entry));
      }
    }
  }

  SortedLists& lists_;
  const Index* hidden_from_;
  const Index* omits_;
};

}  // namespace negsssp
