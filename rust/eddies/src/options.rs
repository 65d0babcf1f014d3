//! Options, set by their methods or by name.
//!
//! Setting by name is how the Python package reaches every option without listing any. It is no
//! part of the crate's interface.

#![allow(missing_docs, reason = "no part of the interface")]

use crate::error::{Error, Result};

/// The value of an option.
#[derive(Debug, Clone, PartialEq)]
pub enum Value {
    Flag(bool),
    Number(f64),
    Text(String),
    Pair(f64, f64),
}

/// A set of options.
pub trait Named: Default {
    fn set(self, name: &str, value: &Value) -> Result<Self>;

    /// The defaults, but for these options.
    fn of(options: &[(String, Value)]) -> Result<Self> {
        options.iter().try_fold(Self::default(), |all, (name, value)| all.set(name, value))
    }
}

pub(crate) trait FromValue: Sized {
    fn from_value(value: &Value) -> Option<Self>;

    fn of_option(name: &str, value: &Value) -> Result<Self> {
        Self::from_value(value).ok_or_else(|| Error::Input(format!("{name} cannot be {value:?}")))
    }
}

impl FromValue for bool {
    fn from_value(value: &Value) -> Option<Self> {
        if let &Value::Flag(flag) = value { Some(flag) } else { None }
    }
}

impl FromValue for f64 {
    fn from_value(value: &Value) -> Option<Self> {
        if let &Value::Number(number) = value { Some(number) } else { None }
    }
}

impl FromValue for usize {
    fn from_value(value: &Value) -> Option<Self> {
        f64::from_value(value).filter(|it| *it >= 0.0 && it.fract() == 0.0).map(|it| it as Self)
    }
}

/// One limit for both ways, or a pair. Infinity stands for no limit.
impl FromValue for (usize, usize) {
    fn from_value(value: &Value) -> Option<Self> {
        match *value {
            Value::Number(both) => Self::from_value(&Value::Pair(both, both)),
            Value::Pair(a, b) if a >= 0.0 && b >= 0.0 => Some((a as usize, b as usize)),
            _ => None,
        }
    }
}

pub(crate) fn unknown(name: &str) -> Error {
    Error::Input(format!("there is no option {name}"))
}

/// Writes a setter for each field of a type.
macro_rules! setters {
    ($($(#[$doc:meta])+ $field:ident: $type:ty,)+) => {$(
        $(#[$doc])+
        #[must_use]
        pub fn $field(mut self, $field: $type) -> Self {
            self.$field = $field.into();
            self
        }
    )+};
}
pub(crate) use setters;

/// Writes the [`setters`] of a type, and lets each be called by name. The options after `also`
/// have a name but no public setter.
macro_rules! options {
    (
        $owner:ty { $($(#[$doc:meta])+ $field:ident: $type:ty,)+ }
        $(also { $($name:literal => $setter:expr,)+ })?
    ) => {
        impl $owner {
            $crate::options::setters! { $($(#[$doc])+ $field: $type,)+ }
        }

        impl $crate::options::Named for $owner {
            fn set(self, name: &str, value: &$crate::options::Value) -> $crate::Result<Self> {
                use $crate::options::FromValue;
                Ok(match name {
                    $(stringify!($field) => self.$field(FromValue::of_option(name, value)?),)+
                    $($($name => $setter(self, FromValue::of_option(name, value)?),)+)?
                    _ => return Err($crate::options::unknown(name)),
                })
            }
        }
    };
}
pub(crate) use options;

/// Gives each variant of an enum its name.
macro_rules! choices {
    ($type:ty { $($name:literal => $variant:ident,)+ }) => {
        impl $crate::options::FromValue for $type {
            fn from_value(value: &$crate::options::Value) -> Option<Self> {
                let $crate::options::Value::Text(text) = value else { return None };
                match text.as_str() {
                    $($name => Some(Self::$variant),)+
                    _ => None,
                }
            }
        }
    };
}
pub(crate) use choices;
