use axum::{
    Router,
    handler::Handler,
    http::Method,
    routing::{self, MethodRouter},
};
use staffroom_services::Services;
use utoipa::openapi::HttpMethod;

/// A router that remembers its routes, so that tests can hold the template, the OpenAPI document
/// and the table of permissions to them.
#[derive(Default)]
pub struct Routes {
    pub(crate) router: Router<Services>,
    list: Vec<(Method, &'static str)>,
}

impl Routes {
    pub fn get<T: 'static>(self, path: &'static str, handler: impl Handler<T, Services>) -> Self {
        self.add(Method::GET, path, routing::get(handler))
    }

    pub fn post<T: 'static>(self, path: &'static str, handler: impl Handler<T, Services>) -> Self {
        self.add(Method::POST, path, routing::post(handler))
    }

    pub fn put<T: 'static>(self, path: &'static str, handler: impl Handler<T, Services>) -> Self {
        self.add(Method::PUT, path, routing::put(handler))
    }

    pub fn patch<T: 'static>(self, path: &'static str, handler: impl Handler<T, Services>) -> Self {
        self.add(Method::PATCH, path, routing::patch(handler))
    }

    pub fn delete<T: 'static>(
        self,
        path: &'static str,
        handler: impl Handler<T, Services>,
    ) -> Self {
        self.add(Method::DELETE, path, routing::delete(handler))
    }

    pub fn options<T: 'static>(
        self,
        path: &'static str,
        handler: impl Handler<T, Services>,
    ) -> Self {
        self.add(Method::OPTIONS, path, routing::options(handler))
    }

    /// The route that `#[utoipa::path]` has described as `P`.
    pub fn api<P: utoipa::Path, T: 'static>(
        self,
        _: P,
        handler: impl Handler<T, Services>,
    ) -> Self {
        // Routes are made once, and last as long as the process.
        let path = P::path().leak();
        match P::methods()[..] {
            [HttpMethod::Get] => self.get(path, handler),
            [HttpMethod::Post] => self.post(path, handler),
            [HttpMethod::Put] => self.put(path, handler),
            [HttpMethod::Patch] => self.patch(path, handler),
            [HttpMethod::Delete] => self.delete(path, handler),
            // The test that holds the document to the routes then fails.
            _ => self,
        }
    }

    /// A page, and the handler of the form that it posts to itself.
    pub fn form<S: 'static, T: 'static>(
        self,
        path: &'static str,
        show: impl Handler<S, Services>,
        submit: impl Handler<T, Services>,
    ) -> Self {
        self.get(path, show).post(path, submit)
    }

    pub fn merge(mut self, other: Self) -> Self {
        self.list.extend(other.list);
        Self { router: self.router.merge(other.router), list: self.list }
    }

    pub fn list(&self) -> &[(Method, &'static str)] {
        &self.list
    }

    fn add(mut self, method: Method, path: &'static str, route: MethodRouter<Services>) -> Self {
        self.list.push((method, path));
        Self { router: self.router.route(path, route), list: self.list }
    }
}
