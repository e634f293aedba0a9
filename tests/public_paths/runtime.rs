//! The paths that `ll1` and `ll1-core` both have, and macros that fail to compile unless a name exists.

macro_rules! members {
    ($owner:ty: $($name:ident)*) => { $(_ = <$owner>::$name;)* };
}

macro_rules! fields {
    ($owner:ty: $($name:ident)*) => { _ = |value: &$owner| { $(_ = &value.$name;)* }; };
}

macro_rules! variants {
    ($owner:ident: $($name:ident)*) => { $(_ = |value: &$owner| matches!(value, $owner::$name { .. });)* };
}

macro_rules! runtime_paths {
    ($root:ident) => {
        use $root::{Error, ErrorKind, LineIndex, Prediction, Span};

        members!(Span: new len is_empty range);
        members!(Error: kind span line column message expected assumption);
        members!(LineIndex: new line_column line_span line_count);
        members!(Prediction: alternative);
        fields!(Span: start end);
        variants!(ErrorKind: UnexpectedToken UnexpectedEnd InvalidToken UnterminatedToken ChainedOperator
            Action TooDeep TooLarge TooManyErrors);
        _ = ($root::LexerError(()), $root::MAX_ERRORS);

        #[cfg(feature = "annotate-snippets")]
        {
            members!(Error: render);
            members!($root::Rendering: path color);
        }

        fn generic<T: $root::Kind, N: $root::Kind>() {
            members!($root::Table<T, N>: predict predict_ahead first follow nullable with_synch run);
            members!($root::Run<T, N>: recovery start parse tree trace);
            members!($root::Tree<T, N>: root preorder leaves errors input dot);
            members!($root::Node<T, N>: kind alternative span text children preorder leaves);
            members!($root::Children<T, N>: next);
            members!($root::Preorder<T, N>: next);
            members!($root::Trace<T, N>: moves derivation sentential_forms errors);
            members!($root::Stuck<T, N>: rule terminal found span text panic_mode);
            members!($root::NodeKind<T, N>: Rule Token Skip Error Missing);
            members!($root::Move<T, N>: Predict Match Skip Insert Pop);
            members!($root::Recovery<T, N>: Repair Panic Custom);
            members!($root::Remedy<T>: Skip Pop Insert Replace);
            _ = |run: $root::Run<T, N>| drop(run.tokens([(None, 0..1)]));
        }

        #[derive(Clone, Copy)]
        struct Only;

        impl $root::Kind for Only {
            fn from_index(_: usize) -> Self {
                Self
            }

            fn to_index(self) -> usize {
                0
            }
        }

        generic::<Only, Only>();
    };
}
