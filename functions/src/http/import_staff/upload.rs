//! The page that takes a file, and the one that asks what the file leaves open.

use askama::Template;
use axum::{Extension, extract::Request, http::header, response::IntoResponse};
use staffroom_aws::Files;
use staffroom_rules::{Refusal, wording};
use staffroom_services::{
    Error,
    batches::{
        Answers, BatchKind, BatchView, ENCODINGS, MAX_BYTES, MAX_ROWS, Question, Upload, Uploaded,
        import_template,
    },
    paging::Paging,
};
use staffroom_web::{
    Choice, Form, Frame, PageCaller, Posted, Reply, html, once, posted_with_file, see_other,
};

use crate::views::batches::{Asked, outcome_tag, path_of};

#[derive(Template)]
#[template(path = "batches/upload.html")]
struct UploadPage {
    frame: Frame,
    /// The roles that the caller may give, and the labels of the fields that they may fill.
    roles: String,
    fields: Vec<String>,
    recent: Vec<BatchView>,
    layouts: Vec<String>,
}

impl UploadPage {
    async fn new(frame: Frame, ctx: &PageCaller) -> Result<Self, Error> {
        let PageCaller { services, caller, .. } = ctx;
        let recent =
            services.recent_batches(caller, BatchKind::Import, Paging::first(50)).await?.items;
        let roles = caller.roles()?.into_iter().filter(|role| caller.may_give(&role.name));
        let fields = caller.fields().into_iter().filter(|field| field.editable);
        Ok(Self {
            frame,
            recent,
            layouts: services.layout_names(caller).await?,
            roles: roles.map(|role| role.label).collect::<Vec<_>>().join(", "),
            fields: fields.map(|field| field.label).collect(),
        })
    }
}

#[derive(Template)]
#[template(path = "batches/question.html")]
struct QuestionPage<'a> {
    frame: Frame,
    form: &'a Form,
    upload: &'a Upload,
    question: Question,
    why: String,
}

pub fn date_orders() -> [Choice; 2] {
    [
        Choice::new("dmy", "Day first").hint("03/04/2031 is 3 April"),
        Choice::new("mdy", "Month first").hint("03/04/2031 is 4 March"),
    ]
}

pub fn encodings() -> Vec<Choice> {
    ENCODINGS.iter().map(|(label, name)| Choice::new(label, name)).collect()
}

pub async fn show(ctx: PageCaller) -> Reply {
    html(UploadPage::new(ctx.frame.clone(), &ctx).await?)
}

pub async fn template(ctx: PageCaller) -> Reply {
    let headers = [
        // On Lambda a text type loses the byte-order mark, by which Excel knows UTF-8.
        (header::CONTENT_TYPE, "application/octet-stream"),
        (header::CONTENT_DISPOSITION, "attachment; filename=\"staff-template.csv\""),
    ];
    Ok((headers, import_template(&ctx.caller)?).into_response())
}

pub async fn submit(ctx: PageCaller, files: Extension<Files>, request: Request) -> Reply {
    ctx.caller.may_manage_staff()?;
    match file_in(request).await {
        Ok(upload) => preview(&ctx, &files, &upload, Form::default()).await,
        Err(refusal) => refuse(&ctx, refusal.into()).await,
    }
}

pub async fn read_again((ctx, files, id): Asked<PageCaller>, Posted(form): Posted) -> Reply {
    let upload = ctx.services.kept_upload(&files, &ctx.caller, &id).await?;
    preview(&ctx, &files, &upload, form.only(&["dates", "encoding"])).await
}

pub async fn forget_layout(ctx: PageCaller, Posted(form): Posted) -> Reply {
    ctx.services.forget_layout(&ctx.caller, form.value("name")).await?;
    ctx.done("/settings/imports/new", "That layout is forgotten.")
}

async fn preview(ctx: &PageCaller, files: &Files, upload: &Upload, form: Form) -> Reply {
    let mut reader = form.reader();
    let answers = Answers::of_page(&mut reader);
    reader.finish_with(())?;
    match ctx.services.preview_upload(files, &ctx.caller, upload, answers).await {
        Ok(Uploaded::Previewed(batch)) if batch.reading.lacks_roles || !batch.doubts.is_empty() => {
            once::step(Ok(see_other(&super::matching::path_of(&batch))))
        }
        Ok(Uploaded::Previewed(batch)) => once::step(Ok(see_other(&path_of(&batch)))),
        Ok(Uploaded::Unclear { question, why }) => {
            let page =
                QuestionPage { frame: ctx.frame.clone(), form: &form, upload, question, why };
            once::step(html(page))
        }
        Err(error) => refuse(ctx, error).await,
    }
}

/// The upload page again, with `error` beside its one control.
async fn refuse(ctx: &PageCaller, error: Error) -> Reply {
    let form = Form::refusing(error)?;
    let mut frame = ctx.frame.with(&form);
    frame.errors.iter_mut().for_each(|error| "file".clone_into(&mut error.field));
    form.reply(UploadPage::new(frame, ctx).await?)
}

async fn file_in(request: Request) -> Result<Upload, Refusal> {
    let (_, file) = posted_with_file(request, (MAX_BYTES, "4 MB")).await?;
    let file = file.ok_or_else(|| Refusal::invalid("file", "Choose a CSV or Excel file."))?;
    Ok(Upload::new(&file.name, file.bytes))
}
