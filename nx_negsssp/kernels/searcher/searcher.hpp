// A searcher: a local search together with the caller's names, which answers in Python objects.
//
// A small call on the general path spends most of its time making NumPy arrays, and this makes
// none. It throws CannotAnswer wherever the general path might answer differently.
#pragma once

#include "certificate/forest.hpp"
#include "exact_weights.hpp"
#include "networkx/adjacency_cache.hpp"
#include "python/path_tree.hpp"
#include "rules/ties.hpp"

namespace negsssp {

struct CannotAnswer : std::exception {};

// What a tree is to hold besides its nodes and parents.
struct TreeParts {
  bool distances;
  bool sums_to_root;  // On reversed edges, each path's floats are added from its far end.
  bool ties;
};

// What the reader of NetworkX graphs gives.
struct Reading {
  nb::object names;
  Buffer<Index> offsets = Buffer<Index>(1, 0);
  Buffer<Index> heads;
  WeightList weights;
};

class Searcher {
 public:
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
    const Buffer<Step>& steps = search.tree.steps;
    if (parts.distances || parts.ties) {
      add_up();
    }
    number_entries();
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

  // The last search's tree with all the edges out of it, as a fresh reading from its source would
  // give them. The search must have had no target.
  Reading reading() {
    const EditableGraph& graph = search.graph;
    const Buffer<Step>& steps = search.tree.steps;
    number_entries();
    Reading read;
    read.names = names_at(listed_);
    for (const Index at : listed_) {
      for (Index e = graph.first[steps[at].node]; e < graph.last[steps[at].node]; ++e) {
        read.heads.push_back(entry_of_head(e));
        read.weights.add(graph.weights[e]);
      }
      read.offsets.push_back(count_of(read.heads));
    }
    return read;
  }

  // The last search's tree, by entry. Its edges are numbered as in a fresh reading.
  ForestBuffers forest() {
    const EditableGraph& graph = search.graph;
    const Buffer<Step>& steps = search.tree.steps;
    number_entries();
    Buffer<Index> shift(steps.size());  // by place: from the numbers of its edges to a reading's
    Index edges_before = 0;
    for (const Index at : listed_) {
      shift[at] = edges_before - graph.first[steps[at].node];
      edges_before += graph.view().degree(steps[at].node);
    }
    ForestBuffers result{entries_, Buffer<Index>(steps.size(), none),
                         Buffer<Index>(steps.size(), none)};
    for (Index at = 0; at < count_of(steps); ++at) {
      if (const Index before = steps[at].before; before != none) {
        result.parent[entries_[at]] = entries_[before];
        result.via[entries_[at]] = steps[at].edge + shift[before];
      }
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
      const Index u = search.tree.steps[at].node;
      kept.clear();
      for (Index e = graph.first[u]; e < graph.last[u]; ++e) {
        if (keep(at, e)) {
          kept.push_back(e);
        }
      }
      return list_of(kept.size(), [&](std::size_t i) { return item(kept[i]); });
    });
  }

  Index entry_of_head(Index edge) const {
    return entries_[search.tree.place(search.graph.heads[edge])];
  }

  // Whether an edge out of this place in the tree lies on a shortest path. The tree must have been
  // added up.
  bool is_tight(Index at, Index edge) const {
    const EditableGraph& graph = search.graph;
    auto within_slack = [&](Index, Index e, Index head) {
      return !graph.rule.exact && graph.rule.has_slack() &&
             ties_within_slack(sums_[at].real(), graph.weights[e],
                               sums_[search.tree.place(head)].real(), graph.rule.tolerance());
    };
    return is_tie(graph.view(), search.costs(), search.tree.labels(), search.tree.steps[at].node,
                  edge, within_slack);
  }

  // These two are for a node that the last search has reached.
  nb::object distance_to(Index v) {
    add_up();
    return sum_at(search.tree.place(v));
  }
  nb::object path_to(Index v) const {
    Buffer<Index> places;
    for (Index at = search.tree.place(v); at != none; at = search.tree.steps[at].before) {
      places.push_back(at);
    }
    std::ranges::reverse(places);
    return names_at(places);
  }

  // For each edge of that path, how many parallel edges come before it.
  nb::object ranks_to(Index v) const {
    const EditableGraph& graph = search.graph;
    Buffer<Index> ranks;
    for (Step step = search.tree.steps[search.tree.place(v)]; step.before != none;) {
      const Step before = search.tree.steps[step.before];
      const Index* const heads = graph.heads.data();
      ranks.push_back(static_cast<Index>(
          std::count(heads + graph.first[before.node], heads + step.edge, step.node)));
      step = before;
    }
    std::ranges::reverse(ranks);
    return to_numpy(std::move(ranks));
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
    for (std::size_t at = 0; at < search.tree.steps.size(); ++at) {
      const Step step = search.tree.steps[at];
      if (!as_objects) {
        distances[step.node] = sums_[at].real();
      } else if (!nearest_float(object_sums_[at], distances[step.node])) {
        throw CannotAnswer{};
      }
      if (parents && step.before != none) {
        parents[step.node] = search.tree.steps[step.before].node;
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
    if (cache && !cache->nodes_unchanged()) {
      throw CannotAnswer{};
    }
    // A cache's names are borrowed, and making a list may run Python code.
    std::vector<nb::object> owned;
    owned.reserve(places.size());
    for (const Index at : places) {
      owned.push_back(name(search.tree.steps[at].node));
    }
    return list_of(owned.size(), [&](std::size_t i) { return std::move(owned[i]); });
  }

  // Sets a sum for each place in the tree. add(sum, edge) extends one by that edge's weight.
  template <class Sums, class Add>
  void add_along_tree(Sums& sums, const typename Sums::value_type& zero, Add add) const {
    const StepForest view{search.tree.steps};
    auto extend = [&](const auto& before, Index at) { return add(before, view.edge_into(at)); };
    Monitor silent([] {});
    sums.resize(search.tree.steps.size());
    sum_from_roots(view, zero, SumList<typename Sums::value_type>{sums.data()}, extend, silent);
  }

  // Adds along the tree as Python would.
  void add_up() {
    if (!objects) {
      add_machine_numbers();
      return;
    }
    add_along_tree(object_sums_, nb::int_(0), [&](const nb::object& before, Index edge) {
      return call(objects->add, before, (*objects)[edge]);
    });
  }

  // Cannot answer where a sum overflows, or an exact one would be rounded.
  void add_machine_numbers() {
    const double limit = search.graph.rule.exact && !objects ? whole_floats : INFINITY;
    add_along_tree(sums_, {0, Weight::integer}, [&](Weight before, Index edge) {
      const Weight last = search.graph.weights[edge];
      Weight sum{0, Weight::integer};
      if (before.tag == Weight::integer && last.tag == Weight::integer) {
        if (__builtin_add_overflow(before.word, last.word, &sum.word)) {
          throw CannotAnswer{};
        }
        return sum;
      }
      sum = {std::bit_cast<Word>(before.real() + last.real()), Weight::floating};
      if (!(std::fabs(sum.real()) < limit)) {
        throw CannotAnswer{};
      }
      return sum;
    });
  }

  void add_up_to_root() {
    auto weight_at = [&](Index edge) { return search.graph.weights[edge].real(); };
    Monitor silent([] {});
    for (Index at = 0; at < count_of(sums_); ++at) {
      if (sums_[at].tag == Weight::integer) {
        continue;
      }
      const double sum = sum_to_root(StepForest{search.tree.steps}, at, weight_at, silent);
      if (!std::isfinite(sum)) {
        throw CannotAnswer{};
      }
      sums_[at].word = std::bit_cast<Word>(sum);
    }
  }

  void number_entries() {
    listed_ = cache ? breadth_first() : by_number();
    entries_.resize(listed_.size());
    for (Index entry = 0; entry < count_of(listed_); ++entry) {
      entries_[listed_[entry]] = entry;
    }
  }

  // These two list places in the tree.
  Buffer<Index> by_number() const {
    Buffer<Index> listed;
    listed.reserve(search.tree.steps.size());
    if (count_of(search.tree.steps) > search.graph.nodes() / 16) {
      for (Index v = 0; v < search.graph.nodes(); ++v) {
        if (search.tree.place(v) != none) {
          listed.push_back(search.tree.place(v));
        }
      }
      return listed;
    }
    for (const Step step : search.tree.steps) {
      listed.push_back(step.node);
    }
    std::ranges::sort(listed);
    for (Index& item : listed) {
      item = search.tree.place(item);
    }
    return listed;
  }
  Buffer<Index> breadth_first() const {
    const EditableGraph& graph = search.graph;
    Buffer<Index> listed(1, 0);
    std::vector<bool> seen(search.tree.steps.size(), false);
    seen[0] = true;
    for (std::size_t i = 0; i < listed.size() && listed.size() < seen.size(); ++i) {
      const Index u = search.tree.steps[listed[i]].node;
      for (Index e = graph.first[u]; e < graph.last[u]; ++e) {
        if (const Index at = search.tree.place(graph.heads[e]); !seen[at]) {
          seen[at] = true;
          listed.push_back(at);
        }
      }
    }
    return listed;
  }

  // Lists the tied tails of each entry, without parallel edges.
  void list_ties(PathTree& result) const {
    const EditableGraph& graph = search.graph;
    auto ties_from = [&](Index at, auto visit) {
      const Index u = search.tree.steps[at].node;
      for (Index e = graph.first[u]; e < graph.last[u]; ++e) {
        if (is_tight(at, e)) {
          visit(e, search.tree.place(graph.heads[e]));
        }
      }
    };
    Buffer<Index> heads;
    Buffer<Index> tails;
    auto add = [&](Index head, Index tail) {
      heads.push_back(entries_[head]);
      tails.push_back(entries_[tail]);
    };
    list_predecessors(StepForest{search.tree.steps}, result.size(), ties_from, Parallel::first_only,
                      add);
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
