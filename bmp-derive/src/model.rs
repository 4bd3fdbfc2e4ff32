//! The type that a derive was put on, reduced to what matters on the wire.

use syn::ext::IdentExt;
use syn::{Data, DeriveInput, Error, Fields, GenericParam, Ident, Lifetime, Member, Result, Type};

use crate::attributes::{self, Id};

pub(crate) struct Input<'a> {
    pub(crate) name: &'a Ident,
    pub(crate) lifetime: Option<&'a Lifetime>,
    pub(crate) id: Option<Id>,
    pub(crate) body: Body<'a>,
}

pub(crate) enum Body<'a> {
    Struct(Vec<Field<'a>>),
    Enum(Vec<Variant<'a>>),
}

pub(crate) struct Field<'a> {
    pub(crate) member: Member,
    pub(crate) ty: &'a Type,
    /// What errors call it, such as `Timestamp.seconds`.
    pub(crate) path: String,
    pub(crate) extent: Extent,
}

/// How much of a value a field takes, as far as the spelling of its type tells.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Extent {
    Own,
    Optional,
    Rest,
}

pub(crate) struct Variant<'a> {
    pub(crate) name: &'a Ident,
    pub(crate) ty: &'a Type,
    pub(crate) id: Option<Id>,
}

impl<'a> Input<'a> {
    pub(crate) fn from_syn(input: &'a DeriveInput) -> Result<Self> {
        let mut lifetime = None;
        for parameter in &input.generics.params {
            match parameter {
                GenericParam::Lifetime(parameter) if lifetime.is_none() => lifetime = Some(&parameter.lifetime),
                _ => return Err(Error::new_spanned(parameter, "a wire type has at most one parameter, a lifetime")),
            }
        }
        let body = match &input.data {
            Data::Struct(data) => Body::Struct(fields(&input.ident, &data.fields)?),
            Data::Enum(data) => Body::Enum(data.variants.iter().map(variant).collect::<Result<_>>()?),
            Data::Union(data) => return Err(Error::new_spanned(data.union_token, "a union has no wire form")),
        };
        Ok(Self { name: &input.ident, lifetime, id: attributes::id(&input.attrs)?, body })
    }
}

fn fields<'a>(owner: &Ident, fields: &'a Fields) -> Result<Vec<Field<'a>>> {
    let field = |(field, member): (&'a syn::Field, Member)| {
        if let Some(attribute) = field.attrs.iter().find(|attribute| attribute.path().is_ident("bmp")) {
            return Err(Error::new_spanned(attribute, "a field needs no `#[bmp]`: its type gives its layout"));
        }
        let path = field.ident.as_ref().map_or(owner.to_string(), |name| format!("{owner}.{}", name.unraw()));
        Ok(Field { member, ty: &field.ty, path, extent: extent(&field.ty) })
    };
    fields.iter().zip(fields.members()).map(field).collect()
}

fn extent(ty: &Type) -> Extent {
    match ty {
        Type::Reference(reference) if matches!(*reference.elem, Type::Slice(_)) => Extent::Rest,
        Type::Path(path) => match path.path.segments.last().map(|segment| &segment.ident) {
            Some(name) if name == "Option" => Extent::Optional,
            Some(name) if name == "List" || name == "Text" => Extent::Rest,
            _ => Extent::Own,
        },
        _ => Extent::Own,
    }
}

fn variant(variant: &syn::Variant) -> Result<Variant<'_>> {
    match &variant.fields {
        Fields::Unnamed(fields) if fields.unnamed.len() == 1 => {
            Ok(Variant { name: &variant.ident, ty: &fields.unnamed[0].ty, id: attributes::id(&variant.attrs)? })
        }
        _ => Err(Error::new_spanned(&variant.ident, "each variant wraps exactly one value, as in `Name(Value)`")),
    }
}
