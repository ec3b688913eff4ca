# A rule for ast-grep. Clang's -Wcomma would not do: it passes `f(), g();` where f returns void.
id: comma-operator
language: cpp
severity: error
message: Write one statement a line. Only the step of a `for` may use the comma operator.
rule:
  kind: comma_expression
  not:
    any:
      - inside: {kind: for_statement, field: update}
      - inside: {kind: comma_expression}
