// A graph that owns its weights and costs, and whose rows can be replaced one at a time.
#pragma once

#include "search/cost_rule.hpp"

namespace negsssp {

class EditableGraph {
 public:
  // A RowView of it, which holds until the next edit.
  struct View {
    const Index* first;
    const Index* last;
    const Index* heads;
    Index nodes;
    Index edge_numbers;

    Index begin(Index u) const { return first[u]; }
    Index end(Index u) const { return last[u]; }
    Index degree(Index u) const { return end(u) - begin(u); }
    Index edges() const { return edge_numbers; }  // Those of replaced rows count too.
  };

  // The edges out of u are first[u] .. last[u] - 1. A new row goes after all the others.
  Buffer<Index> first;
  Buffer<Index> last;
  Buffer<Index> heads;
  Buffer<Weight> weights;
  Buffer<TwoWords> costs;
  CostRule rule;
  // If not, the rule does not cover these weights, and nothing here is valid.
  bool admitted = true;

  template <class WeightAt>
  EditableGraph(Rows rows, WeightAt weight_at, Tolerance tolerance, bool inexact = false)
      : first(rows.offsets, rows.offsets + rows.nodes + 1),
        last(rows.offsets + 1, rows.offsets + rows.nodes + 1),
        heads(rows.heads, rows.heads + rows.edges()),
        weights(rows.edges()),
        costs(rows.edges()),
        rule(rows.nodes, rows.edges(), weight_at, tolerance, inexact) {
    for (Index e = 0; e < rows.edges() && admitted; ++e) {
      weights[e] = weight_at(e);
      admitted = rule.admit(weights[e], costs[e]);
    }
  }

  Index nodes() const { return count_of(last); }
  View view() const { return {first.data(), last.data(), heads.data(), nodes(), count_of(heads)}; }

  void add_node() {
    admitted = admitted && nodes() < rule.max_nodes;
    first.push_back(first.back());
    last.push_back(first.back());
  }

  // Empties u's row. The edges that are added next are its own.
  void restart_row(Index u) {
    first[u] = count_of(heads);
    last[u] = first[u];
    packed_ = false;
  }

  void add_edge(Index u, Index v, Weight weight) {
    heads.push_back(v);
    weights.push_back(weight);
    ++last[u];
    admitted = rule.admit(weight, costs.emplace_back()) && admitted && last[u] < (1 << 30);
  }

  // The graph as CSR, for the engines. If rows were replaced, this numbers the edges afresh.
  Rows packed() {
    if (!std::exchange(packed_, true)) {
      heads = in_row_order(heads);
      weights = in_row_order(weights);
      costs = in_row_order(costs);
      Index at = 0;
      for (Index u = 0; u < nodes(); ++u) {
        const Index degree = last[u] - first[u];
        first[u] = at;
        at += degree;
        last[u] = at;
      }
      first.back() = at;
    }
    return {first.data(), heads.data(), nodes()};
  }

 private:
  template <class T>
  Buffer<T> in_row_order(const Buffer<T>& old) const {
    Buffer<T> fresh;
    fresh.reserve(old.size());
    for (Index u = 0; u < nodes(); ++u) {
      fresh.insert(fresh.end(), old.begin() + first[u], old.begin() + last[u]);
    }
    return fresh;
  }

  bool packed_ = true;
};

}  // namespace negsssp
