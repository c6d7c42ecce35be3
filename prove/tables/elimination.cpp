#include "prove/tables/elimination.hpp"

namespace ctc::prove {
namespace {

using core::Primitive;
using core::Type;

/// What is at the address a in a part is at `offset + scale * a` in the table.
struct Window {
  Expr offset;
  Expr scale;

  /// Written as the pass writes it, with no `+ 0` or `* 1`.
  [[nodiscard]] Window on(const Slot& slot) const {
    Syntax& syntax = *offset->syntax;
    const auto scaled = [&](std::size_t factor) {
      if (scale == syntax.numeral(1)) return syntax.numeral(factor);
      return factor == 1 ? scale
                         : syntax.primitive(Primitive::Multiply)(scale, syntax.numeral(factor));
    };
    const Expr step = scaled(slot.index + 1);
    return {offset == syntax.numeral(0) ? step : syntax.primitive(Primitive::Add)(offset, step),
            scaled(slot.width)};
  }
};

class Eliminator {
 public:
  Eliminator(TableRelation& relation, const Elimination& form)
      : relation_(relation), theory_(relation.theory), syntax_(relation.syntax), form_(form) {
    for (const core::Constructor& constructor : form.subject.constructors()) {
      std::vector<Type> taken = constructor.fields;
      taken.resize(taken.size() + recursive_in(handlers_.size()).size(), form.result);
      handlers_.push_back(relation.any(Type::function(taken, form.result), binders_));
      sources_.push_back(handlers_.back().source);
      targets_.push_back(handlers_.back().target);
    }
    subject_ = relation.any(form.subject, binders_);
  }

  Related related() {
    const Expr source = lambda(sources_ + Exprs{subject_.source}, before(subject_.source));
    if (!relation_.changes(source.type())) return relation_.unchanged(source);
    const Related whole = relation_.is_high(form_.subject) ? on_table() : on_kept_data();
    return relation_.recorded({source, lambda(targets_ + Exprs{subject_.target}, whole.target),
                               function(binders_, whole.proof)});
  }

 private:
  /// The fields that have a previous value.
  [[nodiscard]] std::vector<std::size_t> recursive_in(std::size_t constructor) const {
    return form_.recurses ? recursive_fields(form_.subject, constructor)
                          : std::vector<std::size_t>();
  }

  Expr eliminated(Expr subject, const Exprs& handlers, Type result) {
    if (form_.recurses) return syntax_.recursor(subject.type(), result)(handlers, subject);
    Exprs arms;
    for (const core::Constructor& constructor : subject.type().constructors()) {
      const Exprs fields = syntax_.variables(constructor.fields);
      arms.push_back(lambda(fields, handlers[arms.size()](fields)));
    }
    return syntax_.match(subject, arms, result);
  }

  Expr before(Expr subject) { return eliminated(subject, sources_, form_.result); }

  // Data that is kept, and N

  Expr after(Expr subject) {
    return eliminated(subject, targets_, relation_.type_for(form_.result));
  }

  Related on_kept_data() {
    const Expr subject = subject_.source;
    Exprs cases;
    while (cases.size() < handlers_.size()) cases.push_back(case_on_kept_data(cases.size()));
    const Expr value = syntax_.variable(form_.subject);
    Expr proof;
    if (form_.recurses) {
      const Expr result = syntax_.variable(form_.result);
      proof = theory_.induction_for(before(subject).head())(
          function({value, result}, relation_.claim(result, after(value))), sources_, cases,
          subject);
    } else {
      proof = theory_.cases_on(form_.subject)(
          function({value}, relation_.claim(before(value), after(value))), subject, cases);
    }
    return {before(subject), after(subject), proof};
  }

  Expr case_on_kept_data(std::size_t constructor) {
    const Exprs fields = syntax_.variables(form_.subject.constructors()[constructor].fields);
    std::vector<Related> arguments;
    for (const Expr field : fields) arguments.push_back(relation_.unchanged(field));
    Exprs previous;
    Exprs hypotheses;
    for (const std::size_t position : recursive_in(constructor)) {
      const Expr source = previous.emplace_back(syntax_.variable(form_.result));
      const Expr target = after(fields[position]);
      arguments.push_back(
          {source, target,
           hypotheses.emplace_back(syntax_.variable(relation_.claim(source, target)))});
    }
    if (!form_.recurses) {
      hypotheses.push_back(syntax_.variable(
          equal(subject_.source, syntax_.constructor(form_.subject, constructor)(fields))));
    }
    return function(fields + previous + hypotheses,
                    relation_.applied(handlers_[constructor], arguments).proof);
  }

  // High data

  Expr library(std::string_view name) { return theory_.document.library(name, Chapter::Tables); }

  Window whole_table() { return {syntax_.numeral(0), syntax_.numeral(1)}; }

  /// A match has the whole table in view, and a recursor any window.
  Window any_window() {
    return form_.recurses ? Window{syntax_.variable(Type()), syntax_.variable(Type())}
                          : whole_table();
  }

  /// What the recursor passes down.
  [[nodiscard]] Exprs passed(const Window& window) const {
    return form_.recurses ? Exprs{window.offset, window.scale} : Exprs();
  }

  /// The field in the table that `window` is on.
  Expr read(Type field, Expr bone, const Window& window) {
    const Expr reader = relation_.reader(form_.subject, field)(subject_.target);
    return field.is_function() ? reader(window.offset) : reader(bone, window.offset, window.scale);
  }

  Expr on_skeleton(Expr skeleton, const Window& window) {
    return eliminated(skeleton, skeleton_handlers_, skeleton_result_)(passed(window));
  }

  Expr handler_on_skeleton(std::size_t constructor) {
    const Exprs bones = syntax_.variables(
        relation_.operations(form_.subject).skeleton.constructors()[constructor].fields);
    const Window window = any_window();
    Exprs arguments = bones;
    Exprs again;
    for (const Slot& slot : relation_.slots_of(form_.subject, constructor)) {
      const Type field = form_.subject.constructors()[constructor].fields[slot.position];
      arguments[slot.position] = read(field, bones[slot.position], window.on(slot));
      if (form_.recurses && field == form_.subject)
        arguments.push_back(
            again.emplace_back(syntax_.variable(skeleton_result_))(passed(window.on(slot))));
    }
    return lambda(bones + again + passed(window), targets_[constructor](arguments));
  }

  /// The arguments of `is_window`, and the first of each lemma about it.
  Exprs seen_through(Type held, Expr view, const Window& window) {
    return {syntax_.type_name(view.type().codomain()), view,
            relation_.reader(form_.subject, held)(subject_.target), window.offset, window.scale};
  }

  /// For each view, a variable for the proof that it is the table's through `window`.
  Views window_hypotheses(const Views& views, const Window& window) {
    Views hypotheses;
    for (const auto& [held, view] : views)
      hypotheses[held] = syntax_.variable(library("is_window")(seen_through(held, view, window)));
    return hypotheses;
  }

  Expr induction_claim(Expr value, Expr skeleton, const Views& views) {
    const Window window = any_window();
    return for_all(passed(window) + all_in(window_hypotheses(views, window)),
                   relation_.claim(before(value), on_skeleton(skeleton, window)));
  }

  Related on_table() {
    const Type data = form_.subject;
    skeleton_result_ = Type::function(std::vector<Type>(passed(whole_table()).size()),
                                      relation_.type_for(form_.result));
    while (skeleton_handlers_.size() < handlers_.size())
      skeleton_handlers_.push_back(handler_on_skeleton(skeleton_handlers_.size()));
    Exprs cases;
    while (cases.size() < handlers_.size()) cases.push_back(case_on_table(cases.size()));

    const Expr skeleton = relation_.skeleton_of(data, subject_.target);
    const Exprs any{syntax_.variable(data), syntax_.variable(skeleton.type())};
    const Views any_views = relation_.any_views(data);
    const Expr motive =
        function(any + all_in(any_views), induction_claim(any[0], any[1], any_views));
    const Views views = relation_.views_of(data, subject_.target);
    Exprs windows;
    for (const auto& [held, view] : views) {
      windows.push_back(library("whole_window")(syntax_.type_name(view.type().codomain()),
                                                relation_.reader(data, held)(subject_.target)));
    }
    return {before(subject_.source), on_skeleton(skeleton, whole_table()),
            relation_.predicate(data).eliminator(motive, cases, subject_.source, skeleton,
                                                 all_in(views), subject_.proof,
                                                 passed(whole_table()), windows)};
  }

  /// What is given in one case of the induction.
  struct Given {
    TableRule rule;
    Window window;
    Views windows;  ///< The proofs that the rule's views are the table's through it.
  };

  Expr case_on_table(std::size_t constructor) {
    Given given{relation_.rule(form_.subject, constructor), any_window(), {}};
    given.windows = window_hypotheses(given.rule.views, given.window);
    Exprs binders = given.rule.variables;
    std::vector<Related> arguments;
    for (const Expr field : given.rule.fields) arguments.push_back(relation_.unchanged(field));
    for (const Slot& slot : relation_.slots_of(form_.subject, constructor)) {
      const Expr field = given.rule.fields[slot.position];
      const Expr bone = given.rule.bones[slot.position];
      const Window inner = given.window.on(slot);
      const Expr premiss = binders.emplace_back(syntax_.variable(given.rule.premisses[slot.index]));
      Related& argument = arguments[slot.position];
      argument = {field, read(field.type(), bone, inner), premiss};
      argument.proof = field.type().is_function() ? proof_for_function(given, slot, argument)
                                                  : proof_for_part(given, slot, argument);
      if (field.type() != form_.subject) continue;
      const Expr hypothesis = binders.emplace_back(syntax_.variable(
          induction_claim(field, bone, relation_.views_in(given.rule.views, slot, field.type()))));
      if (form_.recurses) {
        arguments.push_back({before(field), on_skeleton(bone, inner),
                             hypothesis(passed(inner), all_in(windows_on(given, slot)))});
      }
    }
    binders.push_back(syntax_.variable(given.rule.premisses.back()));
    return function(binders + passed(given.window) + all_in(given.windows),
                    relation_.applied(handlers_[constructor], arguments).proof);
  }

  /// That the window on a slot is `offset + scale * (1 + index)` and `scale * width`.
  Exprs window_equations(const Window& window, const Slot& slot) {
    const auto [offset, scale] = window.on(slot);
    if (!form_.recurses) return {theory_.reflexivity(offset), theory_.reflexivity(scale)};
    return {slot.index == 0 ? library("moved_once")(window.offset, window.scale)
                            : theory_.reflexivity(offset),
            slot.width == 1 ? library("scaled_once")(window.scale) : theory_.reflexivity(scale)};
  }

  /// The proofs that the views of the data in a slot are the table's, through the window on it.
  Views windows_on(const Given& given, const Slot& slot) {
    const Window inner = given.window.on(slot);
    Views proofs;
    for (const Type held :
         relation_.operations(given.rule.fields[slot.position].type()).functions) {
      proofs[held] = library("window_on_field")(
          seen_through(held, given.rule.views.at(held), given.window), syntax_.numeral(slot.index),
          syntax_.numeral(slot.width), inner.offset, inner.scale, given.windows.at(held),
          window_equations(given.window, slot));
    }
    return proofs;
  }

  /// That a field is related to what is read for it. `field` has the rule's premiss for a proof.
  Expr proof_for_function(const Given& given, const Slot& slot, const Related& field) {
    const Type held = field.source.type();
    const Expr view = given.rule.views.at(held);
    const Expr index = syntax_.numeral(slot.index);
    const Fact is_in_view{
        equal(field.target, view(index)),
        library("read_in_window")(seen_through(held, view, given.window), index,
                                  given.window.on(slot).offset, given.windows.at(held),
                                  window_equations(given.window, slot).front())};
    return theory_.rewritten([&](Expr target) { return relation_.claim(field.source, target); },
                             is_in_view, field.proof);
  }

  /// The same for data.
  Expr proof_for_part(const Given& given, const Slot& slot, const Related& field) {
    const Type type = field.source.type();
    const Expr bone = given.rule.bones[slot.position];
    const Window inner = given.window.on(slot);
    const Views views = relation_.views_in(given.rule.views, slot, type);
    const Views windows = windows_on(given, slot);
    std::vector<Fact> equations;
    for (const auto& [held, view] : relation_.views_of(type, field.target)) {
      equations.push_back({equal(view, views.at(held)),
                           library("view_of_part")(
                               seen_through(held, views.at(held), inner), view, windows.at(held),
                               relation_.part_lemma(form_.subject, type, held)(
                                   subject_.target, bone, inner.offset, inner.scale))});
    }
    return relation_.at_equal_views(field.source, bone, equations, field.proof);
  }

  TableRelation& relation_;
  Theory& theory_;
  Syntax& syntax_;
  Elimination form_;
  Exprs binders_;
  std::vector<Related> handlers_;
  Exprs sources_;
  Exprs targets_;
  Related subject_;
  Type skeleton_result_;
  Exprs skeleton_handlers_;
};

}  // namespace

Related related_eliminator(TableRelation& relation, const Elimination& form) {
  return Eliminator(relation, form).related();
}

}  // namespace ctc::prove
