#include "runtime/program/value_printer.hpp"

#include "runtime/data/agenda.hpp"
#include "runtime/numbers/numbers.hpp"
#include "runtime/program/failure.hpp"

namespace ctc::runtime {
namespace {

class ValuePrinter {
 public:
  ValuePrinter(std::FILE* stream, const Layouts& layouts) : stream_(stream), layouts_(layouts) {}

  void print(LayoutId type, Value value) {
    for (begin(type, value, false); !open_.empty() && ferror_unlocked(stream_) == 0;) {
      layouts_[open_.top().type].form == Layout::Form::List ? go_on_with_list() : go_on_with_cell();
    }
  }

 private:
  /// A value whose text has begun.
  struct Open {
    Value rest;  ///< Of a list, what is not yet printed. Otherwise the cell.
    LayoutId type;
    std::uint16_t fields_done;
    bool is_enclosed;
  };

  void write(std::string_view text) {
    for (const char letter : text) putc_unlocked(letter, stream_);
  }

  void begin(LayoutId type, Value value, bool is_field) {
    const Layout::Form form = layouts_[type].form;
    if (form == Layout::Form::Number) return write_number(value);
    if (form == Layout::Form::List) {
      write("[");
      return open_.push({value, type, 0, true});
    }
    const bool is_enclosed = form == Layout::Form::Tuple || (is_field && !is_small(value));
    if (is_enclosed) write("(");
    write(layouts_.name_of(type, constructor_of(value)));
    if (!is_small(value)) open_.push({value, type, 0, is_enclosed});
  }

  void write_number(Value number) {
    if (is_small(number)) return write(Decimal(number >> 1U).text());
    mpz_out_str(stream_, 10, Digits(number).get());
  }

  void go_on_with_list() {
    const Open list = open_.pop();
    if (is_small(list.rest)) return write("]");
    if (list.fields_done > 0) write(", ");
    open_.push({fields_in(list.rest)[1], list.type, 1, true});
    begin(layouts_.fields_of(list.type, longer_list)[0], fields_in(list.rest)[0], false);
  }

  void go_on_with_cell() {
    const Open cell = open_.top();
    const auto types = layouts_.fields_of(cell.type, constructor_of(cell.rest));
    if (cell.fields_done == types.size()) return write(open_.pop().is_enclosed ? ")" : "");
    ++open_.top().fields_done;
    const bool is_tuple = layouts_[cell.type].form == Layout::Form::Tuple;
    if (!is_tuple || cell.fields_done > 0) write(is_tuple ? ", " : " ");
    begin(types[cell.fields_done], fields_in(cell.rest)[cell.fields_done], !is_tuple);
  }

  std::FILE* stream_;
  const Layouts& layouts_;
  Agenda<Open> open_;
};

}  // namespace

void print_value(std::FILE* stream, const Layouts& layouts, LayoutId type, Value value) {
  ValuePrinter(stream, layouts).print(type, value);
}

}  // namespace ctc::runtime
