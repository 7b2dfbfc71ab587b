//! Joining each function's own part of the OpenAPI document, and adding what all have in common.

use staffroom_web::Problem;
use utoipa::{
    OpenApi,
    openapi::{
        self, Content, Ref, Required, ResponseBuilder, Type,
        path::{Operation, ParameterBuilder, ParameterIn},
        schema::Object,
        security::{Http, HttpAuthScheme, SecurityScheme},
    },
};

#[derive(OpenApi)]
#[openapi(
    info(title = "Staffroom", version = "1", description = "Staff accounts that start and end on time."),
    components(schemas(Problem)),
    security(("session" = []))
)]
struct Common;

pub(super) fn document(parts: impl IntoIterator<Item = openapi::OpenApi>) -> openapi::OpenApi {
    let mut document = parts.into_iter().fold(Common::openapi(), openapi::OpenApi::merge_from);
    let bearer = SecurityScheme::Http(Http::new(HttpAuthScheme::Bearer));
    document.components.get_or_insert_default().add_security_scheme("session", bearer);
    // OpenAPI has no way to say that a variable may hold slashes.
    let paths = std::mem::take(&mut document.paths.paths).into_iter();
    document.paths.paths = paths.map(|(path, item)| (path.replace("{*", "{"), item)).collect();
    for (path, item) in &mut document.paths.paths {
        let operations =
            [&mut item.get, &mut item.post, &mut item.put, &mut item.patch, &mut item.delete];
        operations.into_iter().flatten().for_each(|operation| complete(path, operation));
    }
    document
}

/// Adds what every operation has in common: its path's variables, and problems for errors.
fn complete(path: &str, operation: &mut Operation) {
    for name in path.split('/').filter_map(|part| part.strip_prefix('{')?.strip_suffix('}')) {
        let parameter = ParameterBuilder::new()
            .name(name)
            .parameter_in(ParameterIn::Path)
            .required(Required::True);
        let parameter = parameter.schema(Some(Object::with_type(Type::String))).build();
        operation.parameters.get_or_insert_default().insert(0, parameter.into());
    }
    let problem = ResponseBuilder::new()
        .description("A refusal or a fault. Its `code` says which.")
        .content("application/problem+json", Content::new(Some(Ref::from_schema_name("Problem"))));
    operation.responses.responses.insert("default".to_owned(), problem.build().into());
    // Unless it was given one, an operation's tag is the path of its Rust module.
    operation.tags = path.split('/').nth(3).map(|resource| vec![resource.to_owned()]);
}
