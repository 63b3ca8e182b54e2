//! The definition of a setting (its key, help and form), and the macros that declare settings.

use std::ffi::OsStr;
use std::path::Path;

use toml::de::DeValue;

use super::forms::{Form, ValueKind};
use super::messages::Expected;

/// A section of related settings. The help and the summary list them in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum SettingGroup {
    Work,
    Table,
    Fleet,
    Road,
    Service,
    Week,
    Aims,
    Revising,
    Rates,
    Search,
    Classic,
    Output,
}

/// The definition of one setting of a `T`, which is a scenario or a vehicle type.
pub struct Definition<T> {
    pub key: &'static str,
    pub group: SettingGroup,
    /// The placeholder for the value in the help, such as `FILE`.
    pub value_name: &'static str,
    pub help: &'static str,
    pub field: Box<dyn SettingField<T>>,
}

/// Access to a setting's field in a `T`, with the type of its value erased.
pub trait SettingField<T>: Send + Sync {
    fn shape(&self) -> ValueKind;
    /// Whether the setting holds a list of values.
    fn repeats(&self) -> bool;
    /// Parses a value from the command line, and sets it or adds it to the list.
    fn parse(&self, owner: &mut T, text: &OsStr) -> Result<(), Expected>;
    /// Reads a value or a list from TOML, and stores it. Paths are relative to `folder`.
    fn read(&self, owner: &mut T, value: &DeValue, folder: &Path) -> Result<(), Expected>;
    /// Copies the value from `other`, unless `owner` already has one.
    fn fill(&self, owner: &mut T, other: &T);
    /// Checks values that were set in code. The error holds the first that is out of range.
    fn check(&self, owner: &T) -> Result<(), (serde_json::Value, Expected)>;
    /// Returns the value as JSON, in the form that a scenario file takes, or `None` if it is not
    /// set.
    fn record(&self, owner: &T) -> Option<serde_json::Value>;
}

/// The storage of a setting: an `Option` for one value, or a `Vec` for a setting that repeats.
pub trait Slot: Clone {
    type Value;
    const REPEATS: bool;
    fn values(&self) -> &[Self::Value];
    fn put(&mut self, value: Self::Value);
}

impl<V: Clone> Slot for Option<V> {
    type Value = V;
    const REPEATS: bool = false;

    fn values(&self) -> &[V] {
        self.as_slice()
    }

    fn put(&mut self, value: V) {
        *self = Some(value);
    }
}

impl<V: Clone> Slot for Vec<V> {
    type Value = V;
    const REPEATS: bool = true;

    fn values(&self) -> &[V] {
        self
    }

    fn put(&mut self, value: V) {
        self.push(value);
    }
}

/// A setting's form, with the accessors of the field that stores it.
pub struct TypedField<T, S, F> {
    pub form: F,
    pub slot: fn(&T) -> &S,
    pub slot_mut: fn(&mut T) -> &mut S,
}

impl<T, S: Slot, F: Form<Value = S::Value>> SettingField<T> for TypedField<T, S, F> {
    fn shape(&self) -> ValueKind {
        self.form.shape()
    }

    fn repeats(&self) -> bool {
        S::REPEATS
    }

    fn parse(&self, owner: &mut T, text: &OsStr) -> Result<(), Expected> {
        (self.slot_mut)(owner).put(self.form.parse_os(text)?);
        Ok(())
    }

    fn read(&self, owner: &mut T, value: &DeValue, folder: &Path) -> Result<(), Expected> {
        let values = match S::REPEATS {
            true => self.form.read_list(value, folder)?,
            false => vec![self.form.read(value, folder)?],
        };
        values.into_iter().for_each(|value| (self.slot_mut)(owner).put(value));
        Ok(())
    }

    fn fill(&self, owner: &mut T, other: &T) {
        if (self.slot)(owner).values().is_empty() {
            (self.slot_mut)(owner).clone_from((self.slot)(other));
        }
    }

    fn check(&self, owner: &T) -> Result<(), (serde_json::Value, Expected)> {
        for value in (self.slot)(owner).values() {
            self.form.check(value).map_err(|expected| (self.form.record(value), expected))?;
        }
        Ok(())
    }

    fn record(&self, owner: &T) -> Option<serde_json::Value> {
        match (self.slot)(owner).values() {
            [] => None,
            [value] if !S::REPEATS => Some(self.form.record(value)),
            values => Some(self.form.record_list(values)),
        }
    }
}

/// Defines a struct with one field for each setting, and its list of `Definition`s. A setting is
///
/// ```text
/// /// Its help
/// pub field: Type = Name, SettingGroup, "VALUE NAME", form;
/// ```
///
/// where `Name` is its variant of `Setting`, and in snake case its key.
macro_rules! struct_of_settings {
    (
        $(#[$attribute:meta])*
        pub struct $owner:ident { $($other_fields:tt)* }
        $(
            #[doc = $help:literal]
            $visibility:vis $field:ident: $slot:ty = $name:ident, $group:ident, $value_name:literal,
            $form:expr;
        )*
    ) => {
        $(#[$attribute])*
        pub struct $owner {
            $(#[doc = $help] $visibility $field: $slot,)*
            $($other_fields)*
        }

        impl $owner {
            /// Returns the definitions of all the settings, in the order of their groups.
            pub(crate) fn definitions() -> &'static [Definition<Self>] {
                static ALL: LazyLock<Vec<Definition<$owner>>> = LazyLock::new(|| {
                    let mut all = vec![$(Definition {
                        key: Setting::$name.key(),
                        group: SettingGroup::$group,
                        value_name: $value_name,
                        help: $help.trim(),
                        field: Box::new(TypedField {
                            form: $form,
                            slot: |owner: &$owner| &owner.$field,
                            slot_mut: |owner: &mut $owner| &mut owner.$field,
                        }),
                    }),*];
                    all.sort_by_key(|definition| definition.group);
                    super::twins::joined(all)
                });
                &ALL
            }
        }
    };
}

/// Defines the structs of a scenario and a vehicle type. The `shared` settings belong to both.
macro_rules! settings {
    (
        shared { $($shared:tt)* }
        $(#[$scenario_attribute:meta])*
        pub struct $scenario:ident { $($scenario_fields:tt)* } with { $($general:tt)* }
        $(#[$type_attribute:meta])*
        pub struct $vehicle_type:ident with { $($own:tt)* }
    ) => {
        struct_of_settings! {
            $(#[$scenario_attribute])* pub struct $scenario { $($scenario_fields)* }
            $($shared)* $($general)*
        }
        struct_of_settings! {
            $(#[$type_attribute])* pub struct $vehicle_type {}
            $($own)* $($shared)*
        }
        sharing! { $scenario, $vehicle_type, $($shared)* }
    };
}

/// Defines the vehicle type's `share_from`, for the settings that it shares with a scenario.
macro_rules! sharing {
    ($scenario:ident, $vehicle_type:ident, $(
        #[doc = $help:literal]
        $visibility:vis $field:ident: $slot:ty = $name:ident, $group:ident, $value_name:literal,
        $form:expr;
    )*) => {
        impl $vehicle_type {
            /// Copies from `scenario` every setting that the two structs share.
            pub(crate) fn share_from(&mut self, scenario: &$scenario) {
                $(self.$field.clone_from(&scenario.$field);)*
            }
        }
    };
}

pub(super) use {settings, sharing, struct_of_settings};
