// A searcher: a local search together with the caller's names, which answers in Python objects.
//
// A small call on the general path spends most of its time making NumPy arrays, and this makes
// none. It throws CannotAnswer wherever the general path might answer differently.
#pragma once

#include "adjacency_cache.hpp"
#include "exact_weights.hpp"
#include "path_tree.hpp"

namespace negsssp {

struct CannotAnswer : std::exception {};

// What a tree is to hold besides its nodes and parents.
struct TreeParts {
  bool distances;
  bool sums_to_root;  // On reversed edges, each path's floats are added from its far end.
  bool ties;
};

class Searcher {
 public:
  using Step = LocalSearch::Step;

  LocalSearch search;
  // The nodes' names come from the cache if there is one, or else this list, or else are numbers.
  std::unique_ptr<AdjacencyCache> cache;
  nb::object names = nb::none();
  nb::object keys = nb::list();         // by edge, in a multigraph
  Buffer<Index> edge_ids;               // by edge, in an igraph graph
  std::optional<ExactWeights> objects;  // if the weights are not machine numbers
  int types_seen = 0;                   // as in WeightList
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

  Index checked_node(Index v) const {
    if (v < 0 || v >= search.graph.nodes()) {
      throw std::out_of_range("a node's number is out of range");
    }
    return v;
  }

  // The last search's tree. Its entries go by number, or with a cache as a fresh read would number
  // the nodes.
  PathTree tree(TreeParts parts) {
    const Buffer<Step>& steps = search.tree;
    if (parts.distances || parts.ties) {
      add_up();
    }
    listed_ = cache ? breadth_first() : by_number();
    entries_.resize(steps.size());
    for (Index entry = 0; entry < count_of(listed_); ++entry) {
      entries_[listed_[entry]] = entry;
    }
    PathTree result;
    result.parents.resize(steps.size());
    result.edge_ids.resize(edge_ids.empty() ? 0 : steps.size());
    for (Index at = 0; at < count_of(steps); ++at) {
      const Step step = steps[at];
      const Index entry = entries_[at];
      if (step.before == none) {
        result.roots.push_back(entry);
      } else if (!edge_ids.empty()) {
        result.edge_ids[entry] = edge_ids[step.edge];
      }
      result.parents[entry] = step.before == none ? none : entries_[step.before];
    }
    if (parts.ties) {
      list_ties(result);
    }
    result.nodes = names_at(listed_);
    if (parts.distances) {
      if (parts.sums_to_root && !search.graph.rule.exact) {
        add_up_to_root();
      }
      result.distances = list_of(steps.size(), [&](std::size_t i) { return sum_at(listed_[i]); });
    }
    return result;
  }

  // By entry of the last tree, a list of item(edge) for each edge out of it that `keep` accepts.
  template <class Keep, class Item>
  nb::object edge_lists(Keep keep, Item item) const {
    const EditableGraph& graph = search.graph;
    Buffer<Index> kept;
    return list_of(listed_.size(), [&](std::size_t entry) {
      const Index at = listed_[entry];
      const Index u = search.tree[at].node;
      kept.clear();
      for (Index e = graph.first[u]; e < graph.last[u]; ++e) {
        if (keep(at, e)) {
          kept.push_back(e);
        }
      }
      return list_of(kept.size(), [&](std::size_t i) { return item(kept[i]); });
    });
  }

  Index entry_of_head(Index edge) const { return entries_[search.place(search.graph.heads[edge])]; }

  // Whether an edge out of this place in the tree lies on a shortest path. The tree must have been
  // added up. This is the rule of core/queries/ties.py.
  bool is_tight(Index at, Index edge) const {
    const EditableGraph& graph = search.graph;
    const Index v = graph.heads[edge];
    if (search.label(search.tree[at].node) + graph.costs[edge] == search.label(v)) {
      return true;
    }
    if (graph.rule.exact || !graph.rule.has_slack()) {
      return false;
    }
    const Weight weight = graph.weights[edge];
    const double excess = sums_[at].real() + weight.real() - sums_[search.place(v)].real();
    return excess <= (weight.exact() ? 0 : graph.rule.slack(weight) / 2);
  }

  // These two are for a node that the last search has reached.
  nb::object distance_to(Index v) {
    add_up();
    return sum_at(search.place(v));
  }
  nb::object path_to(Index v) const {
    Buffer<Index> places;
    for (Index at = search.place(v); at != none; at = search.tree[at].before) {
      places.push_back(at);
    }
    std::ranges::reverse(places);
    return names_at(places);
  }

  // Writes the last search's distances and parents into rows that are otherwise left as they are.
  // With `rounded`, weights that are objects must have been rounded, and are added as floats.
  void fill_row(double* distances, Index* parents, bool rounded) {
    const bool as_objects = objects && !rounded;
    if (as_objects) {
      add_up();
    } else {
      add_machine_numbers();
    }
    for (std::size_t at = 0; at < search.tree.size(); ++at) {
      const Step step = search.tree[at];
      if (!as_objects) {
        distances[step.node] = sums_[at].real();
      } else if (!nearest_float(object_sums_[at], distances[step.node])) {
        throw CannotAnswer{};
      }
      if (parents && step.before != none) {
        parents[step.node] = search.tree[step.before].node;
      }
    }
  }

  nb::object name(Index v) const {
    if (cache) {
      return nb::borrow(cache->name(v));
    }
    return names.is_none() ? nb::object(nb::int_(v)) : nb::object(nb::borrow<nb::list>(names)[v]);
  }

  nb::object weight(Index edge) const {
    return objects ? nb::borrow((*objects)[edge]) : to_python(search.graph.weights[edge]);
  }

 private:
  nb::object sum_at(Index at) const { return objects ? object_sums_[at] : to_python(sums_[at]); }

  // The names of the nodes at these places in the tree.
  nb::object names_at(Indices places) const {
    if (cache && !cache->stands()) {
      throw CannotAnswer{};
    }
    // A cache's names are borrowed, and making a list may run Python code.
    std::vector<nb::object> owned;
    owned.reserve(places.size());
    for (const Index at : places) {
      owned.push_back(name(search.tree[at].node));
    }
    return list_of(owned.size(), [&](std::size_t i) { return std::move(owned[i]); });
  }

  // Adds along the tree as Python would.
  void add_up() {
    if (!objects) {
      add_machine_numbers();
      return;
    }
    object_sums_.clear();
    for (const Step step : search.tree) {
      if (step.before == none) {
        object_sums_.push_back(nb::int_(0));
      } else {
        object_sums_.push_back(
            call(objects->add, object_sums_[step.before], (*objects)[step.edge]));
      }
    }
  }

  // Cannot answer where a sum overflows, or an exact one would be rounded.
  void add_machine_numbers() {
    const double limit = search.graph.rule.exact && !objects ? 0x1p53 : INFINITY;
    sums_.resize(search.tree.size());
    for (std::size_t at = 0; at < sums_.size(); ++at) {
      const Step step = search.tree[at];
      Weight& sum = sums_[at];
      sum = {0, Weight::integer};
      if (step.before == none) {
        continue;
      }
      const Weight before = sums_[step.before];
      const Weight last = search.graph.weights[step.edge];
      if (before.tag == Weight::integer && last.tag == Weight::integer) {
        if (__builtin_add_overflow(before.word, last.word, &sum.word)) {
          throw CannotAnswer{};
        }
      } else {
        sum = {std::bit_cast<Word>(before.real() + last.real()), Weight::floating};
        if (!(std::fabs(sum.real()) < limit)) {
          throw CannotAnswer{};
        }
      }
    }
  }

  void add_up_to_root() {
    for (Index leaf = 0; leaf < count_of(sums_); ++leaf) {
      if (sums_[leaf].tag == Weight::integer) {
        continue;
      }
      double sum = 0;
      for (Index at = leaf; search.tree[at].before != none; at = search.tree[at].before) {
        sum += search.graph.weights[search.tree[at].edge].real();
      }
      if (!std::isfinite(sum)) {
        throw CannotAnswer{};
      }
      sums_[leaf].word = std::bit_cast<Word>(sum);
    }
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

  // In the order of core/queries/ties.py, and without parallel edges.
  void list_ties(PathTree& result) const {
    const EditableGraph& graph = search.graph;
    Buffer<Index> heads;
    Buffer<Index> tails;
    for (Index entry = 0; entry < result.size(); ++entry) {
      if (result.parents[entry] != none) {
        heads.push_back(entry);
        tails.push_back(result.parents[entry]);
      }
    }
    Buffer<Index> latest_tail(result.size(), none);  // by entry
    for (Index at = 0; at < count_of(search.tree); ++at) {
      const Index u = search.tree[at].node;
      const Index tail = entries_[at];
      for (Index e = graph.first[u]; e < graph.last[u]; ++e) {
        const Index head = entry_of_head(e);
        if (result.parents[head] != tail && latest_tail[head] != tail && is_tight(at, e)) {
          latest_tail[head] = tail;
          heads.push_back(head);
          tails.push_back(tail);
        }
      }
    }
    Monitor silent([] {});
    Subgraph by_head = group_by_tail(result.size(), heads, tails, silent);
    result.tie_offsets = std::move(by_head.offsets);
    result.tie_tails = std::move(by_head.heads);
  }

  Buffer<Weight> sums_;  // by place in the tree
  std::vector<nb::object> object_sums_;
  Buffer<Index> listed_;   // by entry of the last tree, its place
  Buffer<Index> entries_;  // the reverse
};

}  // namespace negsssp
