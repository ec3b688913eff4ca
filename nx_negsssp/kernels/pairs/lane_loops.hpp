// The loops over lanes. lanes.hpp says what each does, and includes this file once for each width,
// in a namespace that defines `vector_bytes`, `Bits` and `any_bit`.

template <class Real>
struct Loops {
  using Integer = std::conditional_t<sizeof(Real) == 4, std::int32_t, std::int64_t>;
  typedef Real Vector __attribute__((vector_size(vector_bytes), may_alias));
  typedef Integer Integers __attribute__((vector_size(vector_bytes)));
  static constexpr int width = vector_bytes / sizeof(Real);
  static constexpr int vectors = Lanes<Real>::count / width;
  static constexpr Real infinity = std::numeric_limits<Real>::infinity();

  static Vector spread(Real value) { return value - Vector{}; }
  static Vector lesser(Vector a, Vector b) { return a < b ? a : b; }
  static Vector greater(Vector a, Vector b) { return a > b ? a : b; }
  static bool any(Integers bits) { return any_bit(reinterpret_cast<Bits>(bits)); }

  // Labels are not negative, so they order as their bits do, and the compiler may regroup those.
  static Real least_of(Vector labels) {
    const Integers bits = reinterpret_cast<Integers>(labels);
    Integer each[width];
    std::memcpy(each, &bits, sizeof each);
    Integer least = each[0];
#pragma GCC unroll 1
    for (int i = 0; i < width; ++i) {
      least = each[i] < least ? each[i] : least;
    }
    Real result;
    std::memcpy(&result, &least, sizeof result);
    return result;
  }

  // Out of a node of many edges, most lower nothing and are passed over. Out of one of few, that is
  // hard to predict, so no branch depends on it.
  template <bool few_edges, KeyFrom key_from>
  static Lowered<Real>* relax_row(const LaneGraph& graph, Index u, Lanes<Real>* lanes,
                                  Lowered<Real>* list) {
    const Index* const heads = graph.rows.heads;
    const double* const costs = graph.costs;
    Vector from[vectors];
    for (int i = 0; i < vectors; ++i) {
      from[i] = reinterpret_cast<const Vector*>(lanes + u)[i];
    }
    for (Index e = graph.rows.begin(u), end = graph.rows.end(u); e < end; ++e) {
      const Index v = heads[e];
      const Vector cost = spread(static_cast<Real>(costs[e]));
      Vector* const to = reinterpret_cast<Vector*>(lanes + v);
      Integers falls{};
      for (int i = 0; i < vectors; ++i) {
        falls |= from[i] + cost < to[i];
      }
      const bool any_falls = any(falls);
      if (!few_edges && !any_falls) {
        continue;
      }
      Vector keys{};
      for (int i = 0; i < vectors; ++i) {
        const Vector offer = from[i] + cost;
        const Vector least = lesser(offer, to[i]);
        Vector key = least;
        if constexpr (key_from == KeyFrom::fallen_labels) {
          key = offer < to[i] ? offer : spread(infinity);
        }
        keys = i == 0 ? key : lesser(keys, key);
        to[i] = least;
      }
      *list = {v, least_of(keys)};
      list += any_falls;
    }
    return list;
  }

  static Lowered<Real>* relax(const LaneGraph& graph, Index u, Lanes<Real>* lanes, KeyFrom key_from,
                              Lowered<Real>* list) {
    if (key_from == KeyFrom::fallen_labels) {
      return relax_row<false, KeyFrom::fallen_labels>(graph, u, lanes, list);
    }
    return graph.rows.degree(u) <= 16
               ? relax_row<true, KeyFrom::all_labels>(graph, u, lanes, list)
               : relax_row<false, KeyFrom::all_labels>(graph, u, lanes, list);
  }

  static LaneSurvey<Real> survey(const Lanes<Real>* lanes, Indices nodes, Real radius) {
    Integers labelled[vectors] = {};
    Vector greatest{};
    for (const Index v : nodes) {
      for (int i = 0; i < vectors; ++i) {
        const Vector labels = reinterpret_cast<const Vector*>(lanes + v)[i];
        labelled[i] -= labels <= spread(radius);
        greatest = greater(greatest, labels <= spread(radius) ? labels : Vector{});
      }
    }
    LaneSurvey<Real> found{};
    for (int lane = 0; lane < Lanes<Real>::count; ++lane) {
      found.labelled[lane] = static_cast<Index>(labelled[lane / width][lane % width]);
      found.greatest = std::max<Real>(found.greatest, +greatest[lane % width]);
    }
    return found;
  }

  // Moves the bits that have gathered in each lane to that lane's word at this place.
  [[gnu::always_inline]] static void flush(Integers (&gathered)[vectors], std::uint32_t* place,
                                           std::size_t words_per_lane) {
    for (int i = 0; i < vectors; ++i) {
      const Integers bits = gathered[i];
      gathered[i] = Integers{};
      if (any(bits)) {
        for (int j = 0; j < width; ++j) {
          place[(i * width + j) * words_per_lane] = static_cast<std::uint32_t>(bits[j]);
        }
      }
    }
  }

  static bool mark(LaneGraph graph, const Lanes<Real>* lanes, Marking<Real> marking,
                   Monitor& monitor) {
    const Vector stretch = spread(marking.stretch);
    const Vector radius = spread(marking.radius);
    Integers gathered[vectors] = {};
    Integers below{};
    std::uint32_t* place = marking.words;
    std::uint32_t bit = 1;
    for (const Index u : marking.nodes) {
      const Vector* const from = reinterpret_cast<const Vector*>(lanes + u);
      for (Index e = graph.rows.begin(u), end = graph.rows.end(u); e < end; ++e) {
        const Vector cost = spread(static_cast<Real>(graph.costs[e]));
        const Vector* const to = reinterpret_cast<const Vector*>(lanes + graph.rows.heads[e]);
        const Integers own_bit = static_cast<Integer>(bit) - Integers{};
        for (int i = 0; i < vectors; ++i) {
          const Vector offer = from[i] + cost;
          const Vector limit = lesser(to[i] * stretch, radius);
          gathered[i] = offer <= limit ? gathered[i] | own_bit : gathered[i];
          below |= offer < limit;
        }
        if ((bit <<= 1) == 0) {
          flush(gathered, place++, marking.words_per_lane);
          bit = 1;
        }
      }
      monitor.tick(graph.rows.degree(u) + 1);
    }
    flush(gathered, place, marking.words_per_lane);
    return !any(below);
  }

  static constexpr LaneLoops<Real> all{relax, survey, mark};
};
