// Wide passes of the scan engine over a scattered graph, on both cores.
//
// There nearly every label that a scan reads is a cache miss. So a scan reads none but its own,
// and posts an offer to the block of nodes that each head is in. The blocks take turns, in order.
// Whichever core is free takes in the next one's offers, and scans its due nodes while their labels
// are in the cache. An offer to a block whose turn is past, or very near, waits for the next pass.
#pragma once

#include <bit>

#include "base/numbers.hpp"
#include "scan/relay.hpp"

namespace negsssp {

template <class T, class Costs>
class WidePasses {
 public:
  // `marks` is by node: zero, or `due` for one that awaits a scan.
  WidePasses(Rows graph, Costs costs, Column<T> labels, std::uint8_t* marks, std::uint8_t due)
      : graph_(graph), costs_(costs), labels_(labels), marks_(marks), due_(due) {
    for (Core& core : cores_) core.posted.resize(blocks_);
  }

  struct Work {
    Word nodes = 0, edges = 0;
  };

  Work pass(Pulse& pulse) {
    for_each_block(pulse, [&](Core& core, Index block, Pulse& beat) { scan(core, block, beat); });
    return {cores_[0].work.nodes + cores_[1].work.nodes,
            cores_[0].work.edges + cores_[1].work.edges};
  }

  // Takes in the offers that are still on their way.
  void finish(Pulse& pulse) {
    for_each_block(pulse, [](Core&, Index, Pulse&) {});
  }

 private:
  struct [[gnu::packed]] Offer {
    Word label[sizeof(T) / sizeof(Word)];
    Index node;
  };
  static constexpr std::size_t page_size = 512;
  // From a block to the first that gets its offers in the same pass.
  static constexpr Index lag = 4;
  using Pages = std::vector<std::span<Offer>>;
  // The offers that one core is posting to one block. Its last page is full up to `next`.
  struct Box {
    Offer *next = nullptr, *end = nullptr;
    Pages pages;
  };
  struct alignas(64) Core {
    std::vector<Box> posted;  // by block
    std::vector<Buffer<Offer>> slabs;
    std::vector<Offer*> spare_pages;
    Buffer<Index> due;
    Work work;

    [[gnu::noinline]] void add_page(Box& box) {
      if (spare_pages.empty()) {
        Buffer<Offer>& slab = slabs.emplace_back((std::size_t{1} << 21) / sizeof(Offer));
        for (std::size_t at = 0; at + page_size < slab.size(); at += page_size) {
          spare_pages.push_back(&slab[at]);
        }
      }
      box.pages.emplace_back(box.next = spare_pages.back(), page_size);
      box.end = box.next + page_size;
      spare_pages.pop_back();
    }
  };

  template <class Visit>
  void for_each_block(Pulse& pulse, Visit visit) {
    cores_[0].work = cores_[1].work = {};
    auto turn = [&](int half, Index block, Pulse& beat) {
      if (4 * page_size * delivered_[block].size() > 1u << shift_) fetch(block);
      take(cores_[half], delivered_[block], beat);
      visit(cores_[half], block, beat);
    };
    auto hand_over = [&](int half, Index block) { deliver(cores_[half].posted[block], block); };
    in_relay(blocks_, lag, graph_.edges(), pulse, turn, hand_over);
    for (Index block = 0; block < blocks_; ++block) hand_over(0, block), hand_over(1, block);
  }

  void deliver(Box& box, Index block) {
    if (box.pages.empty()) return;
    box.pages.back() = {box.pages.back().data(), box.next};
    delivered_[block].insert(delivered_[block].end(), box.pages.begin(), box.pages.end());
    box.pages.clear();
    box.next = box.end = nullptr;
  }

  std::pair<Index, Index> nodes_of(Index block) const {
    const Index first = block << shift_;
    return {first, first + std::min(1 << shift_, graph_.nodes - first)};
  }

  // Many offers will touch most of a block's labels, which come quicker in order.
  void fetch(Index block) const {
    const auto [first, end] = nodes_of(block);
    for (const Word* line = labels_.at(first); line < labels_.at(end); line += 8) prefetch(line);
  }

  void take(Core& core, Pages& pages, Pulse& pulse) const {
    const Column<T> labels = labels_;
    std::uint8_t *const marks = marks_, due = due_;
    for (const std::span<Offer> page : pages) {
      for (Offer *offer = page.data(), *const end = offer + page.size(); offer != end; ++offer) {
        prefetch(reinterpret_cast<char*>(offer) + 1024);
        if (end - offer > 16) prefetch(labels.at(offer[16].node));
        const Index v = offer->node;
        T label;
        std::memcpy(&label, offer, sizeof(T));
        const T known = labels[v];
        const bool lower = label < known;
        // Whether it is lower is random, so a losing offer is written too, out of the way.
        Word sink[2];
        Word* const places[] = {sink, labels.at(v)};
        Column<T>{places[lower], 0}.set(0, label);
        marks[v] |= due * lower;
      }
      core.spare_pages.push_back(page.data());
      pulse.tick(page_size);
    }
    pages.clear();
  }

  void scan(Core& core, Index block, Pulse& pulse) const {
    const Rows graph = graph_;
    const Costs costs = costs_;
    const Column<T> labels = labels_;
    const int shift = shift_;
    const auto [first, last] = nodes_of(block);
    core.due.resize(last - first + 1);
    Index *const due = core.due.data(), count = 0;
    std::uint8_t* const marks = marks_;
    for (Index v = first; v < last; ++v) due[count] = v, count += marks[v] != 0;
    std::fill(marks + first, marks + last, 0);
    Box* const posted = core.posted.data();
    Word edges = 0;
    for (Index i = 0; i < count; ++i) {
      if (i + 16 < count) {
        prefetch(graph.offsets + due[i + 16]);
        const Index u = due[i + 8];
        prefetch(labels.at(u));
        prefetch_row(graph, costs, u);
      }
      const Index u = due[i];
      const T from = labels[u];
      for (Index e = graph.begin(u), end = graph.end(u); e < end; ++e) {
        const Index v = graph.heads[e];
        Box& box = posted[v >> shift];
        if (box.next == box.end) [[unlikely]]
          core.add_page(box);
        Offer* const offer = box.next++;
        prefetch(reinterpret_cast<char*>(offer) + 128);
        const T label = from + costs[e];
        offer->label[0] = static_cast<Word>(label), offer->node = v;
        if constexpr (sizeof(T) > sizeof(Word)) offer->label[1] = static_cast<Word>(label >> 64);
      }
      edges += graph.degree(u);
      pulse.tick(graph.degree(u) + 1);
    }
    core.work.nodes += count, core.work.edges += edges;
  }

  Rows graph_;
  Costs costs_;
  Column<T> labels_;
  std::uint8_t* marks_;
  std::uint8_t due_;
  // Blocks of 2^14 nodes, or larger where they would number over 256.
  const int shift_ = std::max<int>(14, std::bit_width(static_cast<unsigned>(graph_.nodes)) - 8);
  const Index blocks_ = ((graph_.nodes - 1) >> shift_) + 1;
  std::vector<Pages> delivered_ = std::vector<Pages>(blocks_);
  Core cores_[2];
};

}  // namespace negsssp
