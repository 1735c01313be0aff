//! The numbers of an expression.

use std::fmt;

use super::BuildError;
use crate::trusted::model::authoring::NumberReader;
use crate::trusted::number::Rational;

/// A double is kept as it is until it enters a model, which says how to read it.
#[derive(Clone)]
pub(super) enum Number {
    Small(i32),
    Float(f64),
    Exact(Box<Rational>),
}

impl Number {
    pub fn negated(self) -> Self {
        match self {
            Self::Small(value) => value.checked_neg().map_or(Self::Float(-f64::from(value)), Self::Small),
            Self::Float(value) => Self::Float(-value),
            Self::Exact(value) => Self::Exact(Box::new(-*value)),
        }
    }

    pub fn is_zero(&self) -> bool {
        match self {
            Self::Small(value) => *value == 0,
            // By its bits, since the host may be treating subnormal numbers as zero.
            Self::Float(value) => value.to_bits() << 1 == 0,
            Self::Exact(value) => value.is_zero(),
        }
    }

    pub fn check(&self) -> Result<(), BuildError> {
        match self {
            Self::Float(value) if value.is_nan() => Err(BuildError::NotANumber),
            Self::Float(value) if value.is_infinite() => Err(BuildError::Infinite),
            _ => Ok(()),
        }
    }

    /// The number must have passed [`Self::check`].
    pub fn read(&self, numbers: &mut NumberReader) -> Rational {
        match *self {
            Self::Small(value) => value.into(),
            Self::Exact(ref value) => (**value).clone(),
            Self::Float(value) if f64::from(value as i32).to_bits() == value.to_bits() => (value as i32).into(),
            Self::Float(value) => numbers.read(value).expect("the double is finite"),
        }
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Small(value) => value.fmt(f),
            Self::Float(value) => value.fmt(f),
            Self::Exact(value) => value.fmt(f),
        }
    }
}
