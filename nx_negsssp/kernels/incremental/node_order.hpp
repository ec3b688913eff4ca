// The order in which a graph's links, taken by rank, first name its nodes.
//
// That is the order in which the nodes came, until a node outlives the first link that named it, or
// a link comes out of turn. This counts such upsets, so that a caller sorts only after one.
#pragma once

#include "incremental/linked_graph.hpp"

namespace negsssp::incremental {

class NodeOrder {
 public:
  Word upsets = 0;

  template <class T>
  void note_link(const LinkedGraph<T>& graph, Index link) {
    const Word rank = graph.links[link].rank;
    upsets += rank < highest_rank_;
    highest_rank_ = std::max(highest_rank_, rank);
    mention(graph, link);
  }

  // A link of this rank has gone from the node, which may now have none.
  void note_unlink(Index node, Word rank, bool has_links) {
    if (!has_links) {
      mentions_[node] = never;
    }
    upsets += mentions_[node] / 2 == rank;
  }

  // By node, a number that puts it in its place.
  template <class T>
  const std::vector<Word>& first_mentions(const LinkedGraph<T>& graph) {
    std::ranges::fill(mentions_, never);
    for (Index link = 0; link < graph.links.size(); ++link) {
      if (graph.links.has(link)) {
        mention(graph, link);
      }
    }
    return mentions_;
  }

 private:
  static constexpr Word never = std::numeric_limits<Word>::max();

  template <class T>
  void mention(const LinkedGraph<T>& graph, Index link) {
    mentions_.resize(graph.nodes.size(), never);
    for (const Index end : {0, 1}) {
      Word& first = mentions_[graph.edges[2 * link].from[end]];
      first = std::min(first, 2 * graph.links[link].rank + end);
    }
  }

  std::vector<Word> mentions_;
  Word highest_rank_ = 0;
};

}  // namespace negsssp::incremental
