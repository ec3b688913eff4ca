// The sweeps for a graph whose labels outgrow the cache, by propagation blocking.
//
// A scan reads no label but its own. What it offers to a head waits in a bin for that head's block
// of nodes. The blocks take turns, a group at a time: each takes in its offers and scans its due
// nodes while their labels are in the cache. Threads share a group. An offer made during a group's
// turn waits for a later turn, so the result is the same for any number of threads.
//
// With the plain sweeps in their place, a query on ten million sparse edges takes 1.5 times the
// processor time, and only one core.
#pragma once

#include <bit>

#include "base/parallel.hpp"
#include "scan/sweeps.hpp"

namespace negsssp {

// Whether bins pay. Along long rows few offers improve a label, and bins would only take memory.
inline bool suits_bins(Rows graph) {
  return graph.nodes >= 1 << 20 && graph.edges() / 16 <= graph.nodes;
}

template <class T>
class BinnedSweeps {
 public:
  BinnedSweeps(Rows graph, Column<T> costs, Column<T> labels, std::uint8_t* due)
      : graph_(graph), costs_(costs), labels_(labels), due_(due) {
    for (Worker& worker : workers_) {
      worker.bins.resize(blocks_);
    }
  }

  // As bellman_ford_sweeps.
  Word run(Monitor& monitor) {
    SweepWork done;
    for (; done.allows_another(graph_); ++done.sweeps) {
      // While few nodes are reached, all blocks take one turn together. Otherwise paths that follow
      // the blocks' order would run ahead and spread poor labels, for a third more scans.
      const bool opening = done.nodes < graph_.nodes / 8;
      sweep(Step::take_and_scan, opening ? blocks_ : group, monitor);
      for (Worker& worker : workers_) {
        done.nodes += std::exchange(worker.nodes_scanned, 0);
        done.edges += std::exchange(worker.edges_scanned, 0);
      }
    }
    sweep(Step::take, blocks_, monitor);
    return done.edges;
  }

 private:
  static constexpr Index group = 8;  // blocks, and so threads at most
  enum class Step { take, take_and_scan };

  struct [[gnu::packed]] Offer {
    T label;
    Index head;
  };
  // Offers are kept in chunks of one size, so that a bin grows without copying.
  static constexpr std::size_t chunk_size = 512;
  using Chunks = std::vector<std::span<Offer>>;
  struct Bin {
    Chunks chunks;  // The last is filled up to `next`.
    Offer* next = nullptr;
    Offer* end = nullptr;
  };

  // What one thread works with.
  struct alignas(64) Worker {
    std::vector<Bin> bins;  // by block
    std::vector<Buffer<Offer>> slabs;
    std::vector<Offer*> free_chunks;
    Buffer<Index> tails;
    Word nodes_scanned = 0;
    Word edges_scanned = 0;

    [[gnu::noinline]] void extend(Bin& bin) {
      if (free_chunks.empty()) {
        Buffer<Offer>& slab = slabs.emplace_back(1024 * chunk_size);
        for (std::size_t at = 0; at < slab.size(); at += chunk_size) {
          free_chunks.push_back(&slab[at]);
        }
      }
      bin.next = free_chunks.back();
      bin.end = bin.next + chunk_size;
      bin.chunks.emplace_back(bin.next, bin.end);
      free_chunks.pop_back();
    }
  };

  // Gives each block a turn, so many `at_once`.
  void sweep(Step step, Index at_once, Monitor& monitor) {
    for (Index first = 0; first < blocks_; first += at_once) {
      const Index count = std::min(at_once, blocks_ - first);
      std::vector<Chunks> arrived(count);
      Word work = 0;
      for (Index i = 0; i < count; ++i) {
        arrived[i] = empty_bins(first + i);
        work += std::ssize(arrived[i]) * chunk_size;
      }
      const int parts = std::min({count_parts(2 * work, monitor), count, group});
      auto task = [&](int part, Monitor& own_monitor) {
        for (Index i = part; i < count; i += parts) {
          take(arrived[i], workers_[part], own_monitor);
          if (step == Step::take_and_scan) {
            scan(first + i, workers_[part], own_monitor);
          }
        }
      };
      in_parts(parts, monitor, std::ref(task));
      share_free_chunks();
    }
  }

  // A chunk is freed by the worker that reads it, so one may hoard what another needs.
  void share_free_chunks() {
    auto spare = [](const Worker& worker) { return worker.free_chunks.size(); };
    std::vector<Offer*>& most = std::ranges::max_element(workers_, {}, spare)->free_chunks;
    for (Worker& worker : workers_) {
      while (!worker.slabs.empty() && spare(worker) + 1 < most.size()) {
        worker.free_chunks.push_back(most.back());
        most.pop_back();
      }
    }
  }

  // What every worker has offered to a block.
  Chunks empty_bins(Index block) {
    Chunks all;
    for (Worker& worker : workers_) {
      Bin& bin = worker.bins[block];
      if (!bin.chunks.empty()) {
        bin.chunks.back() = {bin.chunks.back().data(), bin.next};
        all.insert(all.end(), bin.chunks.begin(), bin.chunks.end());
        bin = {};
      }
    }
    return all;
  }

  // Lowers the labels, and makes those nodes due. The order of the offers does not matter.
  void take(const Chunks& chunks, Worker& worker, Monitor& monitor) const {
    const Column<T> labels = labels_;
    std::uint8_t* const due = due_;
    for (const std::span<Offer> chunk : chunks) {
      for (const Offer& offer : chunk) {
        const T label = offer.label;
        const T known = labels[offer.head];
        due[offer.head] |= label < known;
        labels.set(offer.head, std::min(label, known));
      }
      worker.free_chunks.push_back(chunk.data());
      monitor.tick(std::ssize(chunk));
    }
  }

  void scan(Index block, Worker& worker, Monitor& monitor) const {
    const Rows graph = graph_;
    const Column<T> costs = costs_;
    const int shift = shift_;
    const Index first = block << shift;
    const Index end = first + std::min(Index{1} << shift, graph.nodes - first);
    worker.tails.resize(end - first + 1);
    Index* const tails = worker.tails.data();
    Bin* const bins = worker.bins.data();
    const Index count = list_due(due_, next_marked(due_, first, end), end, tails);
    std::fill(due_ + first, due_ + end, false);
    Word edges = 0;
    for (Index i = 0; i < count; ++i) {
      if (i + 16 < count) {
        prefetch(graph.offsets + tails[i + 16]);
        prefetch_row(graph, costs, tails[i + 8]);
      }
      const Index u = tails[i];
      const T from = labels_[u];
      for (Index e = graph.begin(u), last = graph.end(u); e < last; ++e) {
        const Index v = graph.heads[e];
        Bin& bin = bins[v >> shift];
        if (bin.next == bin.end) [[unlikely]] {
          worker.extend(bin);
        }
        *bin.next++ = {from + costs[e], v};
      }
      edges += graph.degree(u);
      monitor.tick(graph.degree(u) + 1);
    }
    worker.nodes_scanned += count;
    worker.edges_scanned += edges;
  }

  Rows graph_;
  Column<T> costs_;
  Column<T> labels_;
  std::uint8_t* due_;
  // A block has 2^shift nodes: at least 2^14, and so many that there are at most 256 blocks.
  int shift_ = std::max<int>(14, std::bit_width(static_cast<Limb>(graph_.nodes)) - 8);
  Index blocks_ = ((graph_.nodes - 1) >> shift_) + 1;
  Worker workers_[group];
};

}  // namespace negsssp
