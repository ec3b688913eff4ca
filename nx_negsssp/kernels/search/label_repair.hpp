// The repair of labels that are nearly final, as after a small change of weights.
//
// The certificate's pass over the edges comes first, and shows where to begin. Each label that
// falls is noted, so that the certificate can end by reading only those rows again. With the
// scan engine in its place, solving again is at least 1.4 times slower.
#pragma once

#include "certificate/tight_edges.hpp"

namespace negsssp {

template <class T>
class LabelRepair {
 public:
  // The nodes that may have an edge that improves a label.
  Buffer<Index> due;
  // The certificate's pass: as of the start, until `final_edges`.
  TightEdges edges;
  Word scanned = 0;  // edges, with those of that pass

  LabelRepair(Rows graph, Column<T> costs, Column<T> labels, Monitor& monitor, double margin = 0)
      : edges(graph, {.updatable = true, .margin = margin}),
        graph_(graph),
        costs_(costs),
        labels_(labels),
        changed_(graph.nodes, 0),
        is_due_(graph.nodes, 0) {
    edges.list(costs, labels, monitor);
    scanned = edges.found.scanned;
    due = edges.found.unsettled;
    for (const Index u : due) {
      is_due_[u] = true;
      changed_[u] = true;
    }
  }

  // Scans the due nodes in passes. A wide pass takes them in the `order` of the earlier tree, which
  // carries a decrease through a whole subtree. This cannot find a cycle, so it gives up within 2n
  // node scans and 2m edges, and leaves some due.
  void run(Indices order, Monitor& monitor) {
    // So wide a change is better left to the scan engine.
    if (graph_.large() && count_of(due) > graph_.nodes / 8) {
      return;
    }
    const Word limit = scanned + graph_.edges();
    bool stuck = false;  // The earlier tree need not hold every node.
    for (Word left = graph_.nodes; left > 0 && scanned <= limit && !due.empty();) {
      const Buffer<Index> listed = due;
      const bool wide = count_of(listed) > graph_.nodes / 256 && !stuck;
      const Word scans = scan_due(wide ? order : Indices(listed), monitor);
      stuck = 2 * scans < std::ssize(listed);
      left -= 1 + scans + (wide ? graph_.nodes / 32 : 0);
      // A node is listed again each time that it falls due. Keep one entry of each that still is.
      std::erase_if(due, [&](Index v) { return !std::exchange(is_due_[v], false); });
      for (const Index v : due) {
        is_due_[v] = true;
      }
    }
  }

  // The certificate's pass, brought up to date. This ends the repair.
  const TightEdges& final_edges(Monitor& monitor) {
    edges.update(costs_, labels_, changed_, monitor);
    return edges;
  }

 private:
  // Returns how many were due.
  Word scan_due(Indices nodes, Monitor& monitor) {
    const Rows graph = graph_;
    const Column<T> costs = costs_;
    const Column<T> labels = labels_;
    std::uint8_t* const is_due = is_due_.data();
    std::uint8_t* const changed = changed_.data();
    Word scans = 0;
    Index* next = fallen_.data();
    monitor.tick(std::ssize(nodes));
    for (const Index u : nodes) {
      if (!is_due[u]) {
        continue;
      }
      is_due[u] = false;
      const T from = labels[u];
      for (Index e = graph.begin(u), end = graph.end(u); e < end; ++e) {
        const Index v = graph.heads[e];
        const T label = from + costs[e];
        if (!(label < labels[v])) {
          continue;
        }
        labels.set(v, label);
        changed[v] = true;
        if (is_due[v]) {
          continue;
        }
        is_due[v] = true;
        *next++ = v;
        prefetch_row(graph, costs, v);
      }
      ++scans;
      scanned += graph.degree(u);
      monitor.tick(graph.degree(u) + 8);
    }
    due.insert(due.end(), fallen_.data(), next);
    return scans;
  }

  Rows graph_;
  Column<T> costs_;
  Column<T> labels_;
  Buffer<std::uint8_t> changed_;
  Buffer<std::uint8_t> is_due_;
  // In one pass a node falls due at most once, and once more after its scan.
  Buffer<Index> fallen_ = Buffer<Index>(2 * is_due_.size());
};

}  // namespace negsssp
