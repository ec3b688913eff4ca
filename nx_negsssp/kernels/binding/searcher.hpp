// A local search and the caller's names for its nodes, with its results as plain Python lists.
//
// A small call spends most of its time making NumPy arrays and Python objects around them, and this
// makes none. Its queries give None wherever the general path might answer differently.
#pragma once

#include "adjacency_cache.hpp"
#include "exact_weights.hpp"

namespace negsssp {

class Searcher {
 public:
  using Step = LocalSearch::Step;
  // How much of a tree is wanted. core/searcher.py has the same values.
  enum Detail { distances, distances_to_root, paths, ties };

  LocalSearch search;
  // by node and by edge, unless there is a mirror; either may be None
  nb::object names;
  nb::object keys;
  std::unique_ptr<AdjacencyCache> mirror;
  std::optional<ExactWeights> objects;  // if the weights are not machine numbers
  int types_seen = 0;
  bool complete = true;  // False if the reading stopped early. Then only its cycle counts.

  explicit Searcher(EditableGraph&& graph) : search(std::move(graph)) {}

  // Runs work(monitor), without the GIL unless the graph is too small to repay that.
  template <class Work>
  auto run(Work work) {
    if (search.graph.heads.size() > 4096) {
      return released(work, 2);
    }
    Monitor silent([] {});
    return work(silent);
  }

  // The last search's tree, as lists with an entry for each node: (names, distances, parents,
  // an order with parents first, the tails of all shortest paths' last edges). Nodes are listed by
  // number, or in a mirror as a fresh read would number them.
  nb::object tree(Detail detail) {
    const Buffer<Step>& steps = search.tree;
    if (!add_up() || (mirror && !mirror->stands())) {
      return nb::none();
    }
    if (detail == distances_to_root && !search.graph.rule.exact && !add_up_to_root()) {
      return nb::none();
    }
    const Buffer<Index> listed = mirror ? breadth_first() : by_number();
    Buffer<Index> entry(steps.size());
    for (Index i = 0; i < count_of(listed); ++i) {
      entry[listed[i]] = i;
    }
    // A mirror's names are borrowed, and making a list may run Python code.
    std::vector<nb::object> owned;
    owned.reserve(steps.size());
    for (const Index at : listed) {
      owned.push_back(name(steps[at].node));
    }
    const std::size_t count = steps.size();
    const std::size_t wanted = detail < paths ? 0 : count;
    auto parent = [&](Index at) { return at == none ? none : entry[at]; };
    return nb::make_tuple(
        list_of(count, [&](std::size_t i) { return std::move(owned[i]); }),
        list_of(count, [&](std::size_t i) { return distance(listed[i]); }),
        list_of(wanted, [&](std::size_t i) { return nb::int_(parent(steps[listed[i]].before)); }),
        list_of(wanted, [&](std::size_t at) { return nb::int_(entry[at]); }),
        detail == ties ? nb::object(tied_tails(listed, entry)) : nb::none());
  }

  // (distance, names, edges) of the last search's path to v, or () if there is none.
  nb::object path(Index v) {
    if (!add_up() || (mirror && !mirror->stands())) {
      return nb::none();
    }
    if (search.place(v) == none) {
      return nb::tuple();
    }
    std::vector<nb::object> nodes;
    Buffer<Index> edges;
    for (Index at = search.place(v); at != none; at = search.tree[at].before) {
      nodes.push_back(name(search.tree[at].node));
      edges.push_back(search.tree[at].edge);
    }
    const std::size_t last = nodes.size() - 1;
    return nb::make_tuple(
        distance(search.place(v)),
        list_of(last + 1, [&](std::size_t i) { return nodes[last - i]; }),
        list_of(last, [&](std::size_t i) { return nb::int_(edges[last - 1 - i]); }));
  }

  // Writes the last search's distances and parents into rows that are otherwise left as they are.
  // Weights that are objects must have been rounded.
  bool fill(double* row, Index* parents) {
    if (!add_machine_numbers()) {
      return false;
    }
    for (std::size_t at = 0; at < sums_.size(); ++at) {
      const Step step = search.tree[at];
      row[step.node] = sums_[at].real();
      if (parents && step.before != none) {
        parents[step.node] = search.tree[step.before].node;
      }
    }
    return true;
  }

  // (tails, edges, weights) of the cycle, or None.
  nb::object cycle() const {
    const Buffer<Step>& steps = search.cycle;
    if (steps.empty() || mirror) {
      return nb::none();
    }
    auto weight = [&](std::size_t i) {
      const Index e = steps[i].edge;
      return objects ? nb::borrow((*objects)[e]) : to_python(search.graph.weights[e]);
    };
    return nb::make_tuple(
        list_of(steps.size(), [&](std::size_t i) { return name(steps[i].node); }),
        list_of(steps.size(), [&](std::size_t i) { return nb::int_(steps[i].edge); }),
        list_of(steps.size(), weight));
  }

 private:
  nb::object distance(Index at) const { return objects ? object_sums_[at] : to_python(sums_[at]); }

  nb::object name(Index v) const {
    if (mirror) {
      return nb::borrow(mirror->name(v));
    }
    return names.is_none() ? nb::object(nb::int_(v)) : nb::object(nb::borrow<nb::list>(names)[v]);
  }

  // Adds along the tree as Python would. False where that would overflow or lose an exact sum.
  bool add_up() {
    if (!objects) {
      return add_machine_numbers();
    }
    object_sums_.clear();
    for (const Step step : search.tree) {
      auto sum = [&] {
        return call(objects->add, object_sums_[step.before], (*objects)[step.edge]);
      };
      object_sums_.push_back(step.before == none ? nb::int_(0) : sum());
    }
    return true;
  }

  bool add_machine_numbers() {
    const double limit = search.graph.rule.exact && !objects ? 0x1p53 : INFINITY;
    sums_.resize(search.tree.size());
    for (std::size_t at = 0; at < sums_.size(); ++at) {
      const Step step = search.tree[at];
      Weight& sum = sums_[at] = {0, Weight::integer};
      if (step.before == none) {
        continue;
      }
      const Weight before = sums_[step.before];
      const Weight weight = search.graph.weights[step.edge];
      if (before.tag == Weight::integer && weight.tag == Weight::integer) {
        if (__builtin_add_overflow(before.word, weight.word, &sum.word)) {
          return false;
        }
      } else {
        sum = {std::bit_cast<Word>(before.real() + weight.real()), Weight::floating};
        if (!(std::fabs(sum.real()) < limit)) {
          return false;
        }
      }
    }
    return true;
  }

  // On reversed edges, each path's floats are added from its far end.
  bool add_up_to_root() {
    for (Index leaf = 0; leaf < count_of(sums_); ++leaf) {
      if (sums_[leaf].tag == Weight::integer) {
        continue;
      }
      double sum = 0;
      for (Index at = leaf; search.tree[at].before != none; at = search.tree[at].before) {
        sum += search.graph.weights[search.tree[at].edge].real();
      }
      if (!std::isfinite(sum)) {
        return false;
      }
      sums_[leaf].word = std::bit_cast<Word>(sum);
    }
    return true;
  }

  // These two list places in the tree.
  Buffer<Index> by_number() const {
    Buffer<Index> listed;
    listed.reserve(search.tree.size());
    if (count_of(search.tree) > search.graph.nodes() / 16) {
      for (Index v = 0; v < search.graph.nodes(); ++v) {
        if (search.place(v) != none) {
          listed.push_back(search.place(v));
        }
      }
      return listed;
    }
    for (const Step step : search.tree) {
      listed.push_back(step.node);
    }
    std::ranges::sort(listed);
    for (Index& item : listed) {
      item = search.place(item);
    }
    return listed;
  }

  Buffer<Index> breadth_first() const {
    const EditableGraph& graph = search.graph;
    Buffer<Index> listed(1, 0);
    std::vector<bool> seen(search.tree.size(), false);
    seen[0] = true;
    for (std::size_t i = 0; i < listed.size() && listed.size() < seen.size(); ++i) {
      const Index u = search.tree[listed[i]].node;
      for (Index e = graph.first[u]; e < graph.last[u]; ++e) {
        if (const Index at = search.place(graph.heads[e]); !seen[at]) {
          seen[at] = true;
          listed.push_back(at);
        }
      }
    }
    return listed;
  }

  // The rule and the order of core/queries/ties.py, without parallel edges.
  nb::object tied_tails(Indices listed, Indices entry) const {
    const EditableGraph& graph = search.graph;
    const Buffer<Step>& steps = search.tree;
    nb::object tails = list_of(steps.size(), [&](std::size_t i) {
      const Index before = steps[listed[i]].before;
      return list_of(before != none, [&](std::size_t) { return nb::int_(entry[before]); });
    });
    Buffer<Index> latest(steps.size(), none);  // by place, the last tail that it was given
    for (Index at = 0; at < count_of(steps); ++at) {
      const Index u = steps[at].node;
      for (Index e = graph.first[u]; e < graph.last[u]; ++e) {
        const Index v = graph.heads[e];
        const Index to = search.place(v);
        if (steps[to].before == at || latest[to] == at) {
          continue;
        }
        bool tied = search.label(u) + graph.costs[e] == search.label(v);
        if (const Weight weight = graph.weights[e];
            !tied && !graph.rule.exact && graph.rule.has_slack()) {
          const double excess = sums_[at].real() + weight.real() - sums_[to].real();
          tied = excess <= (weight.exact() ? 0 : graph.rule.slack(weight) / 2);
        }
        if (!tied) {
          continue;
        }
        latest[to] = at;
        nb::borrow<nb::list>(PyList_GET_ITEM(tails.ptr(), entry[to])).append(entry[at]);
      }
    }
    return tails;
  }

  Buffer<Weight> sums_;  // by place in the tree
  std::vector<nb::object> object_sums_;
};

}  // namespace negsssp
