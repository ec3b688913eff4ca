// Binds the graph behind `Constraints`. Its numbers may be Python objects, and most of its calls
// take a microsecond, so it stays attached to the interpreter.
#include <atomic>

#include "incremental/network.hpp"
#include "incremental/node_order.hpp"
#include "python/bound_sums.hpp"
#include "python/records.hpp"
#include "rules/costs.hpp"

namespace negsssp {
namespace {

using incremental::Direction;

PyMethodDef fast_method(const char* name,
                        PyObject* (*function)(PyObject*, PyObject* const*, Py_ssize_t)) {
  const auto untyped = reinterpret_cast<void (*)()>(function);
  return {name, reinterpret_cast<PyCFunction>(untyped), METH_FASTCALL, nullptr};
}

struct CallsOverlap : std::exception {
  const char* what() const noexcept override {
    return "two calls are using these constraints at once: threads that share them must hold a "
           "lock";
  }
};

// Lets one call in at a time, and refuses any other. Waiting would not do: the other may be a
// signal handler, a finalizer or a number's own arithmetic, in the same thread.
class Turnstile {
 public:
  static inline nb::handle error;  // Python's class for CallsOverlap.

  Turnstile() = default;
  Turnstile(const Turnstile&) {}

  bool try_enter() { return !is_busy_.exchange(true, std::memory_order_acquire); }
  void leave() { is_busy_.store(false, std::memory_order_release); }

  // call(function, *arguments). No Ctrl-C can come between the function's end and `leave`.
  static PyObject* call(PyObject* self, PyObject* const* arguments, Py_ssize_t count) {
    if (count == 0 || !nb::inst_ready(self)) {
      PyErr_SetString(PyExc_TypeError, "a turnstile takes a function and positional arguments");
      return nullptr;
    }
    Turnstile& turnstile = *nb::inst_ptr<Turnstile>(self);
    if (!turnstile.try_enter()) {
      PyErr_SetString(error.ptr(), CallsOverlap().what());
      return nullptr;
    }
    PyObject* result = PyObject_Vectorcall(arguments[0], arguments + 1, count - 1, nullptr);
    turnstile.leave();
    return result;
  }

 private:
  std::atomic<bool> is_busy_ = false;
};

// As a class's `__exit__`, it stands for the method `_leave`. Each bound form of it leaves a weak
// reference to itself in the instance's `_way_out`. A method of Python's own would not do: that
// dies as its call begins, and this one when its call has ended.
struct WatchedExit {
  static inline nb::handle leave_name;
  static inline nb::handle way_out_name;
  // The collector clears a reference that has a callback before it closes any generator.
  static inline nb::handle idle_callback;

  static PyObject* get(PyObject*, PyObject* instance, PyObject* type) {
    if (!instance) {
      return PyObject_GetAttr(type, leave_name.ptr());
    }
    static PyMethodDef method = fast_method("__exit__", leave);
    nb::object bound = nb::steal(PyCFunction_New(&method, instance));
    if (!bound.is_valid()) {
      return nullptr;
    }
    const nb::object watch = nb::steal(PyWeakref_NewRef(bound.ptr(), idle_callback.ptr()));
    if (!watch.is_valid() || PyObject_SetAttr(instance, way_out_name.ptr(), watch.ptr()) < 0) {
      return nullptr;
    }
    return bound.release().ptr();
  }

  static PyObject* leave(PyObject* instance, PyObject* const* arguments, Py_ssize_t count) {
    if (count != 3) {
      PyErr_SetString(PyExc_TypeError, "__exit__ takes a type, an exception and a traceback");
      return nullptr;
    }
    PyObject* const all[] = {instance, arguments[0], arguments[1], arguments[2]};
    return PyObject_VectorcallMethod(leave_name.ptr(), all, std::size(all), nullptr);
  }
};

class SoleUse {
 public:
  explicit SoleUse(Turnstile& turnstile) : turnstile_(turnstile) {
    if (!turnstile_.try_enter()) {
      throw CallsOverlap();
    }
  }
  SoleUse(const SoleUse&) = delete;
  ~SoleUse() { turnstile_.leave(); }

 private:
  Turnstile& turnstile_;
};

// A read gives sums of bounds, with `zero` for a path of no edges. If that is None it gives costs.
class BoundNetwork {
 public:
  BoundNetwork* copy() {
    const SoleUse use(turnstile_);
    return new BoundNetwork(*this);
  }

  Index add_node(nb::object potential) {
    const SoleUse use(turnstile_);
    return network_.add_node(
        potential.is_none() ? std::nullopt : std::optional(ExactNumber(std::move(potential))));
  }

  Index link(Index first, Index second, Word rank) {
    const SoleUse use(turnstile_);
    require_fit(graph().nodes.has(first) && graph().nodes.has(second));
    require_fit(rank >= 0 && rank < Word{1} << 61);
    const Index link = network_.link(first, second, rank);
    bounds_.resize(graph().edges.size());
    order_.note_link(graph(), link);
    return link;
  }

  // Gives whether the first node has gone with its last link, and whether the second has.
  [[gnu::flatten]] std::pair<bool, bool> unlink(Index link) {
    const SoleUse use(turnstile_);
    require_fit(graph().links.has(link));
    const Word rank = graph().links[link].rank;
    const Index first = graph().edges[2 * link].from[0];
    const Index second = graph().edges[2 * link].from[1];
    open_if_closed(2 * link);
    open_if_closed(2 * link + 1);
    network_.unlink(link);
    auto drop_if_alone = [&](Index node) {
      const bool goes = graph().nodes[node].links() == 0;
      order_.note_unlink(node, rank, !goes);
      if (goes) {
        network_.drop_node(node);
      }
      return goes;
    };
    const bool first_went = drop_if_alone(first);
    return {first_went, second != first && drop_if_alone(second)};
  }

  // Gives None, or else the edges and the cost of the cycle that keeps the edge open.
  nb::object close(Index edge, nb::object cost, nb::object bound) {
    const SoleUse use(turnstile_);
    require_fit(graph().links.has(edge >> 1) && !graph().has_cost(edge));
    SignalPoll poll;
    bounds_[edge] = std::move(bound);
    const auto cycle = network_.close(edge, ExactNumber(std::move(cost)), poll);
    if (!cycle) {
      return nb::none();
    }
    return nb::make_tuple(list_of_integers(cycle->edges), cycle->cost.object());
  }

  void open(Index edge) {
    const SoleUse use(turnstile_);
    require_fit(graph().links.has(edge >> 1));
    open_if_closed(edge);
  }

  void rescale(nb::int_ factor) {
    const SoleUse use(turnstile_);
    SignalPoll poll;
    network_.rescale(ExactNumber(std::move(factor)), poll);
  }

  nb::object links_at(Index node) {
    const SoleUse use(turnstile_);
    require_fit(graph().nodes.has(node));
    std::vector<Index> links;
    graph().for_each_link(node, [&](Index edge) { links.push_back(edge / 2); });
    return list_of_integers(links);
  }

  nb::object first_mentions() {
    const SoleUse use(turnstile_);
    return list_of_integers(order_.first_mentions(graph()));
  }

  // The least or the greatest that each of some nodes can exceed a root by.
  nb::object values(Index root, bool is_least, nb::handle nodes, nb::handle zero) {
    const SoleUse use(turnstile_);
    require_fit(root == incremental::every_node || graph().nodes.has(root));
    SignalPoll poll;
    auto& tree = network_.tree(root, direction_of(is_least), poll);
    nb::list found;
    for_each_item(nodes, [&](nb::handle item) {
      const auto node = nb::cast<Index>(item);
      require_fit(graph().nodes.has(node));
      found.append(value_in(tree, node, zero, poll));
    });
    return found;
  }

  // One of those values, by a search unless the origin has a tree.
  nb::object between(Index origin, Index node, bool is_least, nb::handle zero) {
    const SoleUse use(turnstile_);
    require_fit(graph().nodes.has(origin) && graph().nodes.has(node));
    SignalPoll poll;
    const Direction direction = direction_of(is_least);
    if (network_.has_tree(origin, direction)) {
      return value_in(network_.tree(origin, direction, poll), node, zero, poll);
    }
    const auto route =
        is_least ? network_.route(node, origin, poll) : network_.route(origin, node, poll);
    if (!route) {
      return open_end(direction);
    }
    if (zero.is_none()) {
      return signed_cost(route->cost, direction);
    }
    std::vector<Index> edges = network_.edges_of(*route);
    if (is_least) {
      std::ranges::reverse(edges);
    }
    nb::object sum = edges.empty() ? nb::borrow(zero) : nb::int_(0);
    for (const Index edge : edges) {
      sum = incremental::after_step(sum, edge, direction, bounds_);
      poll.tick();
    }
    return sum;
  }

  // The edges that the least values from every node do not meet, each with the amount.
  nb::object misses() {
    const SoleUse use(turnstile_);
    SignalPoll poll;
    auto& tree = network_.tree(incremental::every_node, incremental::backward, poll);
    const auto found = tree.notes.misses(graph(), tree.paths, bounds_, poll);
    return list_of(found.size(),
                   [&](std::size_t i) { return nb::make_tuple(found[i].edge, found[i].amount); });
  }

  Word scanned() {
    const SoleUse use(turnstile_);
    return network_.scanned();
  }

  Word repaired() {
    const SoleUse use(turnstile_);
    return network_.repaired();
  }

  Word upsets() {
    const SoleUse use(turnstile_);
    return order_.upsets;
  }

 private:
  using Network = incremental::Network<ExactNumber, incremental::TreeSums>;

  const incremental::LinkedGraph<ExactNumber>& graph() const { return network_.graph(); }

  static Direction direction_of(bool is_least) {
    return is_least ? incremental::backward : incremental::forward;
  }

  static nb::object open_end(Direction direction) {
    return nb::float_(direction == incremental::forward ? HUGE_VAL : -HUGE_VAL);
  }

  static nb::object signed_cost(const ExactNumber& cost, Direction direction) {
    return direction == incremental::forward ? cost.object() : (ExactNumber() - cost).object();
  }

  template <class Integer>
  static nb::object list_of_integers(const std::vector<Integer>& integers) {
    return list_of(integers.size(), [&](std::size_t i) { return nb::int_(integers[i]); });
  }

  void open_if_closed(Index edge) {
    if (graph().has_cost(edge)) {
      network_.open(edge);
    }
    bounds_[edge].reset();
  }

  nb::object value_in(Network::KeptTree& tree, Index node, nb::handle zero, SignalPoll& poll) {
    const auto& paths = tree.paths;
    if (!paths.reaches(node)) {
      return open_end(paths.direction());
    }
    if (zero.is_none()) {
      return signed_cost(paths.length(node).cost, paths.direction());
    }
    if (paths.via(node) == none) {
      return nb::borrow(zero);
    }
    return tree.notes.at(graph(), paths, bounds_, node, poll);
  }

  Turnstile turnstile_;
  Network network_;
  incremental::Bounds bounds_;
  incremental::NodeOrder order_;
};

// One float's cost, as a mantissa and an exponent. Under the default slack it fits two words.
std::pair<nb::object, Word> one_float_cost(double weight, Tolerance tolerance) {
  const Word unit = weight == 0 ? 0 : cost_grid(weight, tolerance);
  require_fit(tolerance.floors && cost_ceiling(std::fabs(weight), tolerance) - unit < 127);
  const TwoWords cost = float_cost(weight, tolerance, unit, Column<TwoWords>{nullptr, 2});
  return {ExactNumber(cost).object(), unit};
}

}  // namespace

void bind_incremental(nb::module_& module) {
  static PyMethodDef methods[] = {fast_method("call", Turnstile::call), {}};
  static PyType_Slot slots[] = {{Py_tp_methods, methods}, {0, nullptr}};
  nb::class_<Turnstile>(module, "Turnstile", nb::type_slots(slots)).def(nb::init<>());
  Turnstile::error =
      nb::exception<CallsOverlap>(module, "CallsOverlap", PyExc_RuntimeError).release();
  static PyType_Slot exit_slots[] = {{Py_tp_descr_get, reinterpret_cast<void*>(WatchedExit::get)},
                                     {0, nullptr}};
  nb::class_<WatchedExit>(module, "WatchedExit", nb::type_slots(exit_slots)).def(nb::init<>());
  WatchedExit::leave_name = checked(PyUnicode_InternFromString("_leave")).release();
  WatchedExit::way_out_name = checked(PyUnicode_InternFromString("_way_out")).release();
  WatchedExit::idle_callback =
      nb::object(nb::module_::import_("builtins").attr("callable")).release();
  const auto any = nb::arg();
  const auto or_none = nb::arg().none();
  nb::class_<BoundNetwork>(module, "Network")
      .def(nb::init<>())
      .def("copy", &BoundNetwork::copy)
      .def("add_node", &BoundNetwork::add_node, or_none)
      .def("link", &BoundNetwork::link)
      .def("unlink", &BoundNetwork::unlink)
      .def("close", &BoundNetwork::close)
      .def("open", &BoundNetwork::open)
      .def("rescale", &BoundNetwork::rescale)
      .def("links_at", &BoundNetwork::links_at)
      .def("first_mentions", &BoundNetwork::first_mentions)
      .def("values", &BoundNetwork::values, any, any, any, or_none)
      .def("between", &BoundNetwork::between, any, any, any, or_none)
      .def("misses", &BoundNetwork::misses)
      .def_prop_ro("scanned", &BoundNetwork::scanned)
      .def_prop_ro("repaired", &BoundNetwork::repaired)
      .def_prop_ro("upsets", &BoundNetwork::upsets);
  module.def("float_cost", one_float_cost);
}

}  // namespace negsssp
