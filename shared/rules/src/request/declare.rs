//! Declaring a request once, for the program and for OpenAPI.

use utoipa::{
    PartialSchema,
    openapi::{RefOr, Schema},
};

/// Declares a [`super::Request`]. Each member is `name: Type = parser`, and is `None` if it is
/// absent or faulty. `name as "key"` has another name in JSON, and `=> required` cannot be left out.
#[macro_export]
macro_rules! request {
    ($(
        $(#[$about:meta])*
        $visibility:vis struct $request:ident {$(
            $(#[$attribute:meta])*
            $name:ident $(as $key:literal)?: $type:ty = $parser:expr $(=> $required:ident)?,
        )*}
    )*) => {$(
        #[derive(Clone, Debug, Default, utoipa::ToSchema)]
        $(#[$about])*
        $visibility struct $request {$(
            $(#[$attribute])*
            $(#[schema(rename = $key)])?
            $(#[schema($required, nullable = false)])?
            pub $name: Option<$type>,
        )*}

        impl $crate::request::Request for $request {
            const MEMBERS: &[&str] = &[$([$($key,)? stringify!($name)][0]),*];

            fn read(reader: &mut $crate::request::JsonReader) -> Self {
                Self {$(
                    $name: {
                        let key = [$($key,)? stringify!($name)][0];
                        $(reader.$required(key);)?
                        reader.optional(key, $parser).and_then(Into::into)
                    },
                )*}
            }
        }

        impl $request {
            pub fn has(&self, member: &str) -> bool {
                $((self.$name.is_some() && member == [$($key,)? stringify!($name)][0]))||*
            }

            /// Leaves out the members that `keep` does not want.
            pub fn retain(&mut self, keep: impl Fn(&str) -> bool) {
                $(self.$name.take_if(|_| !keep([$($key,)? stringify!($name)][0]));)*
            }
        }
    )*};
}

/// Declares a request that has some of another's members. Those that it `needs` must have a value.
#[macro_export]
macro_rules! part {
    ($(pub struct $part:ident($whole:ty) has $members:expr, needs $required:expr;)*) => {$(
        #[derive(Clone, Debug)]
        pub struct $part(pub $whole);

        impl $crate::request::Request for $part {
            const MEMBERS: &[&str] = $members;

            fn read(reader: &mut $crate::request::JsonReader) -> Self {
                Self(reader.part(Self::MEMBERS))
            }
        }

        impl utoipa::ToSchema for $part {}

        impl utoipa::PartialSchema for $part {
            fn schema() -> utoipa::openapi::RefOr<utoipa::openapi::Schema> {
                $crate::request::narrowed::<$whole>($members, $required)
            }
        }
    )*};
}

pub fn narrowed<T: PartialSchema>(members: &[&str], required: &[&str]) -> RefOr<Schema> {
    let mut schema = T::schema();
    if let RefOr::T(Schema::Object(object)) = &mut schema {
        object.properties.retain(|name, _| members.contains(&name.as_str()));
        object.required = required.iter().map(|name| (*name).to_owned()).collect();
        object.description = None;
    }
    schema
}
