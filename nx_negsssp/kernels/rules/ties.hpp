// The rule of ties: which edges lie on a shortest path, and in what order they are listed.
//
// An edge ties if it is tight in costs. Slack is uneven, so equal sums of floats need not have
// equal costs: where edges have slack, one also ties if the distance through it exceeds its head's
// by at most half its slack, or by nothing if its weight is exact.
#pragma once

#include "rules/certificate.hpp"
#include "rules/path_sums.hpp"
#include "rules/slack.hpp"

namespace negsssp {

constexpr double tie_share_of_slack = 0.5;

// The test on distances, where edges have slack.
inline bool ties_within_slack(double at_tail, Weight weight, double at_head, Tolerance tolerance) {
  const double slack = weight.exact() ? 0 : tolerance.for_weight(weight).slack(weight.real());
  return at_tail + weight.real() - at_head <= tie_share_of_slack * slack;
}

// Whether an edge out of the labelled node u ties. within_slack(tail, edge, head) is the test
// above, or false where no edge has slack.
template <RowView Graph, class T, class WithinSlack>
bool is_tie(const Graph& graph, Column<T> costs, Column<T> labels, Index u, Index edge,
            WithinSlack within_slack) {
  const Index v = graph.heads[edge];
  const ComparedEdge<T> compared{edge, v, labels[u] + costs[edge], labels[v]};
  return compared.tight() || within_slack(u, edge, v);
}

// Whether each of several parallel edges that tie gives a predecessor.
enum class Parallel { each, first_only };

// Calls add(member, predecessor) for the last edge of every shortest path. A member's parent comes
// first. The rest follow the forest's order, which does not depend on how nodes are numbered.
// ties_from(member, visit) must call visit(edge, head's member) for each edge out of it that ties.
template <ForestView Forest, class TiesFrom, class Add>
void list_predecessors(const Forest& forest, Index members, TiesFrom ties_from, Parallel parallel,
                       Add add) {
  for (const Index member : forest.in_order()) {
    if (forest.parent_of(member) != none) {
      add(member, forest.parent_of(member));
    }
  }
  Buffer<Index> latest(members, none);  // by member, the last predecessor that it was given
  for (const Index tail : forest.in_order()) {
    ties_from(tail, [&](Index edge, Index head) {
      const bool listed = parallel == Parallel::each
                              ? forest.edge_into(head) == edge
                              : forest.parent_of(head) == tail || latest[head] == tail;
      if (!listed) {
        latest[head] = tail;
        add(head, tail);
      }
    });
  }
}

}  // namespace negsssp
