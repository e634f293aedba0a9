//! Names every public path under the least feature that has it, so that none can leave a release.
//! `.ci/run` builds this with each feature alone.

#[macro_use]
#[path = "../../tests/public_paths/runtime.rs"]
mod runtime;

#[test]
fn with_no_feature() {
    runtime_paths!(ll1_core);
}

#[cfg(feature = "analysis")]
#[test]
fn with_analysis() {
    use ll1_core::lookahead::{self, Choices, Decision, LookaheadError, LookaheadTable, TableError};
    use ll1_core::rewrite::{self, RewriteError};
    use ll1_core::sentences::{self, SentenceError, Shortest};
    use ll1_core::{
        ActionId, Conflict, Grammar, NotationError, NotationErrorKind, NotationErrors, PredictiveTable,
        Production, ProductionId, RuleId, Sets, Symbol, TerminalId, TerminalSet,
    };

    members!(Grammar: new add_terminal add_rule add_production add_entry start entries terminals rules terminal
        rule terminal_name rule_name alternatives alternatives_mut production productions spell spell_word
        spell_production read_sentence spell_sentence unproductive_rules unreachable_rules useless_rules);
    members!(Production: new symbols rules);
    members!(ActionId: new index);
    members!(RuleId: new index);
    members!(TerminalId: new index END);
    members!(TerminalSet: new insert insert_all contains intersection len is_empty iter);
    members!(Sets: new nullable nullable_word first first_of_word follow follow_of_terminal predictors
        left_recursive_rules);
    members!(PredictiveTable: new cell row conflicts);
    members!(LookaheadTable: shallow row depth);
    members!(Shortest: new length length_of_word production sentence sentence_of_word);
    members!(NotationErrors: to_string);
    fields!(Production: body preferred);
    fields!(Conflict: rule terminal alternatives);
    fields!(NotationError: span line column kind);
    fields!(TableError: rule cause);
    variants!(NotationErrorKind: NoRules ExpectedHead ExpectedArrow TextAfterSemicolon SecondArrow DoubleBar
        LambdaAmongSymbols UnclearEmpty UnclosedQuote BadEscape UnknownAttribute MisplacedPrefer LookAlike
        Unprintable);
    variants!(LookaheadError: OutOfRange TooMuchWork TooLarge);
    variants!(RewriteError: EmptyLanguage TooLarge);
    variants!(SentenceError: Unproductive LongerThan);

    // Programs may match these with no catch-all, so they can gain nothing.
    _ = |ProductionId { rule: _, alternative: _ }| ();
    _ = |(Symbol::Terminal(_) | Symbol::Rule(_) | Symbol::Action(_))| ();
    _ = |(Decision::Predict(_) | Decision::Peek(_) | Decision::Conflict(_))| ();

    _ = |grammar, sets| LookaheadTable::new(grammar, sets, |_| 1);
    _ = |choices: Choices| -> std::collections::BTreeMap<TerminalId, Decision> { choices };
    _ = (lookahead::least_k, lookahead::MAX_K, lookahead::WORK_LIMIT, lookahead::PEEK_LIMIT);
    _ = (rewrite::left_factor, rewrite::eliminate_left_recursion, rewrite::remove_useless);
    _ = (rewrite::SIZE_LIMIT, sentences::LENGTH_LIMIT);
}

#[cfg(feature = "toolbox")]
#[test]
fn with_toolbox() {
    use ll1_core::diagram::{self, Diagram, Edge};
    use ll1_core::general::{self, Backtracking, Cyk, Edit, Move, ParseError, ParseTree, Repair};
    use ll1_core::sentences::Generator;
    use ll1_core::{PredictiveTable, Sets, TableParser, TableParserError, lookahead, rewrite};

    members!(TableParser: new table);
    members!(TableParserError: to_string);
    members!(Sets: display);
    members!(PredictiveTable: display);
    members!(Backtracking: display);
    members!(Cyk: new accepts parse);
    members!(ParseTree: derivation nodes display);
    members!(Generator: new sentence);
    fields!(Diagram: rule states accepting edges);
    fields!(Backtracking: moves result);
    fields!(Repair: edits sentence);
    variants!(Move: Expand Match Fail BackUp);
    variants!(ParseError: Rejected EmptyLanguage LeftRecursion OutOfSteps TooLarge TooLong);

    _ = |Edge { from: _, label: _, to: _ }| ();
    _ = |(Edit::Insert { .. } | Edit::Delete { .. } | Edit::Replace { .. })| ();

    _ = (diagram::plain, diagram::simplified, diagram::to_dot);
    _ = (general::backtrack, general::repair, general::STEP_LIMIT, general::SIZE_LIMIT);
    _ = (lookahead::first_k, lookahead::follow_k);
    _ = (rewrite::chomsky_normal_form, rewrite::remove_epsilon, rewrite::remove_units);
}
