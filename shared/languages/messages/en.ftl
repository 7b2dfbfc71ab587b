### Each other file has the same messages, variables and tags. CONTRIBUTING.md says how to add one.

## Shared words. The help contact is added after each mention of `office`, so it must never be inflected.

office = HR or IT office
either = { $one } or { $other }
some_and_more = { $named } and { $count } more
about_someone = { $name }: { $why }
quoted = “{ $text }”
people =
    { $count ->
        [one] { $count } person
       *[other] { $count } people
    }

## Numbers and dates. $count, $total and $number are numbers, and every other variable is text.

thousands = { $high },{ $low }
month =
    { $number ->
        [1] January
        [2] February
        [3] March
        [4] April
        [5] May
        [6] June
        [7] July
        [8] August
        [9] September
        [10] October
        [11] November
       *[12] December
    }
short_month =
    { $number ->
        [1] Jan
        [2] Feb
        [3] Mar
        [4] Apr
        [5] May
        [6] Jun
        [7] Jul
        [8] Aug
        [9] Sep
        [10] Oct
        [11] Nov
       *[12] Dec
    }
date = { $number } { $month } { $year }
short_date = { $number } { $month } { $year }
day_and_month = { $number } { $month }
date_and_time = { $date } at { $time }
as_the_day_starts = { $date }, as the day starts
start_of_day = Start of { $date }
# These two are the $ending of other messages.
ending_with_day = at the end of { $date }
ending_at_time = on { $time }
term_between = { $from } to { $until }
term_from = From { $from }
term_until = Until { $until }
term_open = No dates
role_until = { $role } until { $date }

## Around every page

skip_to_content = Skip to the content
main_menu = Main
account_menu = Account
breadcrumb = Breadcrumb
pages = Pages
first_page = First page
previous_page = Previous page
next_page = Next page
my_account = My account
sign_in = Sign in
sign_out = Sign out
section_staff = Staff
section_timeline = Timeline
section_guests = People I sponsor
section_approvals = Approvals
section_reviews = Reviews
section_settings = Settings
language = Language
for_help = For help: { $contact }
privacy = Privacy
accessibility = Accessibility
done = Done

## Forms

there_is_a_problem = There is a problem
error_mark = Error:
optional = (optional)
save = Save
cancel = Cancel
go_on = Continue
go_back = Go back
go_to_start = Go to the start page
saved_now = Saved now:
saved_ticked = ticked
saved_unticked = not ticked
saved_nothing = nothing
show_password = Show password
copy = Copy
copied = Copied
not_copied = Not copied
email_address = Email address
password = Password
first_name = First name
last_name = Last name
first_day = First day
last_day = Last day
roles = Roles
reason = Reason
answer = Answer

## A form that was kept while its sender signed in again

unsent_heading =
    { $count ->
        [0] No form is waiting
        [one] Your form has not been sent
       *[other] Your forms have not been sent
    }
unsent_why = You had to sign in again first. Nothing is saved yet, and what you entered is kept.
unsent_send = Send it now
unsent_discard = Discard it
unsent_none = A form is kept for an hour. If you did not send or discard yours in that time, please fill it in again.
unsent_kept = Your session had run out, so your form is not saved yet. Sign in again, and you can send what you entered.
unsent_lost = Your session had run out, so nothing was saved. Sign in, and then do it again.
unsent_lost_to_setup = Your form was not saved. Do it again after this.

## Pages that say what went wrong

problem_sent_before = That form was sent before
problem_forbidden = You cannot do this
problem_not_found = Not found
problem_dead_link = This link no longer works
problem_ours = Something went wrong on our side
problem_other = That did not work
problem_keeps_happening = If this keeps happening, tell your { office }.
dead_reset = Your password has not been changed by opening it. Ask for a new link, and use the latest one that you get.
dead_reset_button = Ask for a new link
dead_verification = Your address may be verified already. If it is not, sign in, and you can have a new link sent.
dead_verification_button = Check my address
dead_proof = Go back to what you were doing, and choose “Email me a link” again. Open the new link in this browser.
dead_proof_button = Go to My account
dead_invitation = If you have already set up your account, sign in. If not, look for a newer email from us. If your access has started, you can also <a>ask for help by email</a>.
otherwise_ask = Otherwise ask your { office }.

## Refusals that anyone can meet

unavailable = Staffroom could not finish this just now. Try again in a moment.
not_found = There is no such { $what }.
too_large = The request is larger than { $limit }.
wrong_method = This address does not take that method.
cross_site = This request came from another site, so it was refused.
form_broken = The form is too large, or did not arrive whole.
form_not_utf8 = The form or query is not in UTF-8.
form_stale = Someone has changed this since you opened the page, so nothing was saved. Check what is saved now before you try again.
form_sent_before = You sent this form earlier, so it was not carried out again. To do the same once more, open its page afresh.
not_signed_in = You are not signed in, or your session has ended.
dead_link = This link has expired, has been used, or has been replaced by a newer one.
may_not_manage = None of your roles lets you manage staff.

## What is wrong with an answer

enter_first_name = Enter a first name.
enter_last_name = Enter a last name.
enter_name_for_it = Enter a name for it.
one_name_only = Leave the last name blank for someone with one name.
too_long = Use at most { $most } characters. This has { $length }.
control_character = Remove the control character U+{ $code }.
enter_email = Enter an email address.
enter_own_email = Enter your email address.
email_only_one = Enter only one email address.
email_no_at = Enter an email address like name@uni.example: this has no @.
email_bad_domain = Enter an email address like name@uni.example: the part after the @ is not a domain name.
email_bad_mailbox = Enter an email address like name@uni.example: the part before the @ is not valid.
email_not_ascii = The part before the @ must be ASCII, without accents: the mail service cannot send to other addresses.
email_too_long = An email address can have at most { $most } characters.
choose_one_of = Choose one of: { $choices }.
choose_a_role = Choose at least one role.
role_unknown = There is no role { $name }.
role_retiring = The role { $role } is being deleted.
give_last_day = Give a last day.
dates_backwards = Access must start before it ends: the last day cannot be before the first.
not_a_bound = { $typed } is neither a date like 2031-09-15 nor an instant with its offset, like 2031-09-15T09:00:00Z.
not_a_date = { $typed } is not a date written as year-month-day, like 2031-09-15.
no_such_day = There is no such day as { $typed }.
year_too_early = The year { $year } is before 1900.
bad_cursor = This is not a cursor from this list. Start again without one.
enter_password = Enter a password.
password_too_short = Use at least { $least } characters. This has { $length }.
password_personal = This is mostly your name or email address, which others know. Try a few unrelated words.
password_common = This password is too common or easy to guess. Try a few unrelated words.
password_wrong = This is not your password.

## Signing in

sign_in_for = To continue to <strong>{ $name }</strong>.
continue_with = Continue with { $provider }
or_use_password = or use a password
or = or
forgotten_password_link = Forgotten your password?
use_a_passkey = Use a passkey
use_your_passkey = Use your passkey
new_here = New here? Follow the link in your invitation email to set up your account.
enter_your_code = Enter your code
code = Code
code_hint = The 6 digits in your authenticator app, or one of your recovery codes.
passkey_to_finish = Your account needs it to finish signing in.
lost_phone = Lost your phone and your recovery codes? Ask your { office } to reset your sign-in.
lost_passkey = Lost your passkey? Ask your { office } to reset your sign-in.
signed_out = You have signed out.
sign_in_run_out = That sign-in has run out. Start again.
no_recovery_codes_left = You have no recovery codes left. Set up your app again now, which gives you new ones.
wrong_credentials = The email address or password is not right.
code_required = Give the code from your authenticator app, or a recovery code, as well.
enter_code = Enter the code from your authenticator app.
wrong_code = This code is not right, or has been used. Wait for the next one, and try again.
app_disabled = After too many wrong codes, your authenticator app is no longer accepted. Use a recovery code, or ask your { office } to reset your sign-in.
wait_seconds =
    { $count ->
        [one] There have been too many failed attempts. Try again in { $count } second.
       *[other] There have been too many failed attempts. Try again in { $count } seconds.
    }
wait_minutes =
    { $count ->
        [one] There have been too many failed attempts. Try again in { $count } minute.
       *[other] There have been too many failed attempts. Try again in { $count } minutes.
    }
access_starts = Your access starts on { $date }.
last_day_was = Your last day of access was { $date }.
access_ended = Your access ended on { $date }.
not_active = Your account is not active.
expected_access_ask_sponsor = Ask your sponsor, { $sponsor }, if you expected to have access now.
expected_access_ask_office = Ask your { office } if you expected to have access now.
needs_second_factor = Your account needs a second factor. Set it up under My account first.
needs_passkey = This needs your passkey, which works only on Staffroom's pages.
use_provider_instead = Continue with { $providers } instead. Your account cannot be used this way.
use_password_instead = Use a password instead. Your account cannot be used this way.
no_way_in = You have no way left to show who you are. Use “Forgotten your password?” on the sign-in page, or ask your { office } to reset your sign-in.
passwords_off = Passwords are turned off for your role, so continue with { $providers }. If that says your account is not linked, ask your { office } to reset your sign-in.
sign_in_had_no_factor = Your role needs a second factor, and this sign-in had none. Sign out, then continue with { $providers } and use its second factor. If you cannot, ask your { office } to reset your sign-in.
factor_is_at_provider = Your role needs a second factor, so continue with { $providers }. To use your password too, then set up an authenticator app under My account.

## Identity providers

leaving_for_provider = Taking you to sign in
not_linked = That { $provider } account is not linked to a staff account.
not_linked_as = That { $provider } account, { $label }, is not linked to a staff account.
not_linked_advice = If it is the wrong one, try again. If you have an invitation, open its link. If you have a password that works, sign in with it and link the account under My account. Otherwise ask your { office }.
# $detail is a sentence in English, for whoever looks after the provider or the application.
provider_failed = { $detail }
provider_cancelled = { $provider } did not sign you in. It was cancelled, or is not allowed for you.
provider_did_not_ask = { $provider } did not ask you to sign in again. Sign out there, and then try again.
provider_other_account = { $provider } signed in an account other than the one that is linked here.
session_ended_while_away = Your session here ended while you were away.
visit_over = That sign-in has been used, has run out, or began in another browser. Start again.
link_your_account = Link your account
link_is_required = One of your roles must now sign in with the account that you have at your institution. Link it before you go on, and before you sign out.
link_provider = Link { $provider }
link_no_account = If you have no such account, ask your { office }.
link_heading = Link your { $provider } account
link_explanation = You will sign in to { $provider } next. Whoever can use that account can then sign in here as you.
linked_notice = That account is linked. You can sign in with it from now on.
linked_to_another = That account is linked to another staff account. Use a different one, or ask your { office } to reset the sign-in of the other.
unlink_heading = Unlink your { $provider } account
unlink_explanation = You will no longer be able to sign in with it, and will be signed out everywhere else.
unlink_button = Unlink it
unlinked_notice = That account is unlinked.
last_way_in = You would have no way left to sign in.

## Invitations, resets and verifying an address

set_your_password = Set your password
set_up_your_account = Set up your account
choose_new_password = Choose a new password
verify_your_email = Verify your email address
reset_is_for = This is for <strong>{ $email }</strong>. You will be signed out everywhere.
verify_by_password = Enter your password to confirm that <strong>{ $email }</strong> is yours.
verify_by_sign_in = Sign in to confirm that <strong>{ $email }</strong> is yours.
welcome_password = Welcome, { $name }. You will sign in as <strong>{ $email }</strong>.
welcome_provider = Welcome, { $name }. This invitation is for <strong>{ $email }</strong>.
no_other_password = If you have a { $providers } account, you need no other password.
or_use_your_password = or use your password
or_choose_password = or choose a password
new_password = New password
new_password_hint = At least 15 characters. A few unrelated words are strong and easy to remember.
verify = Verify
set_password = Set password
create_passkey_instead = Create a passkey instead
create_passkey_hint = You then sign in with your fingerprint, face, screen lock or security key, and need no password.
ready_with_password = Your password is set, and your account is ready.
ready_with_passkey = Your passkey is saved, and your account is ready.
ready = Your account is ready.
reset_done = Your password is changed. Sign in with the new one.
email_verified = Your email address is verified.
expired_heading = This invitation has expired
expired_offer = Your account is still waiting for you. We can send a new link to the same email address.
expired_button = Send me a new link
check_your_email = Check your email
expired_sent = A new link is on its way to the address that your invitation went to, unless you have had three in the last hour.
expired_nothing_there = Nothing there? Look in your spam folder. Any of the new links works. If none comes, ask your { office }.
forgotten_heading = Forgotten password
forgotten_offer = We will email you a link to choose a new one. If you have yet to accept your invitation, we will send that again.
forgotten_button = Send the link
forgotten_sent = If that is the address of a staff account that has access now, an email is on its way. It has a link, or says whom to ask if we cannot send one.
forgotten_nothing_there = Nothing there? Look in your spam folder. We send at most three an hour. If none comes, ask your { office }.
back_to_sign_in = Back to sign in
verify_your_address = Verify your address
verify_why = Applications know you by your email address, so you must first show that <strong>{ $email }</strong> is yours. Follow the link that was sent there, and then continue here.
verify_through = If { $provider } has that address for you, <a>continue with { $provider }</a> instead.
verify_wrong_address = If that address is wrong, tell your { office }.
send_new_link = Send a new link
verify_not_yet = It is not verified yet. Follow the link first.
new_link_sent = A new link is on its way.
link_just_sent = A link has just been sent. Look in your junk mail too.

## Applications

your_applications = Your applications
applications_about = You sign in to these with this account.
applications_none = There are none to show
applications_expected = If you expected one, ask your { office }.
leaving_for_application = Returning to the application
not_admitted = You cannot use { $name }
not_admitted_why = You are signed in as { $email }, and none of your roles gives access to it. If you need it, ask your { office }.
go_to_staffroom = Go to Staffroom
sign_in_as_another = Sign in as someone else
sign_out_question = Sign out of Staffroom?
sign_out_explanation = The applications that you signed in to in this browser will be told to sign you out too.
stay_signed_in = Stay signed in
sign_out_unchecked = This browser is not signed in to Staffroom, and the application's request could not be checked. So no other application has been told: sign out of each one yourself.
application_unknown = The application that sent you here is not registered with Staffroom. Tell whoever looks after it.
application_bad_address = The application that sent you here did not give one of its registered redirect addresses. Tell whoever looks after it.

## My account

account_wrong = If anything here is wrong, tell your { office }.
language_of_browser = The same as my browser
language_own_hint = For these pages and for the emails that we send you.
language_save = Save the language
language_saved = Your language is saved.
not_verified = Not verified yet
no_start_date = No start date
no_end_date = No end date
access_closes = Access closes { $ending }
link_expires = The link expires { $ending }
link_expired = The link expired { $ending }
scopes = Scopes
whole_institution = The whole institution
later_terms = Later terms
sponsor = Sponsor
sponsor_unfit = Cannot act as a sponsor at present
feed = Feed
invitation = Invitation
invitation_scheduled = Scheduled
invitation_sending = Sending
invitation_sent = Sent
invitation_accepted = Accepted
invitation_expired = Expired
invitation_failed = Failed
invitation_bounced = Bounced
invitation_none = None
last_signed_in = Last signed in
signs_in_with = Signs in with
signing_in = Signing in
linked = Linked
not_linked_tag = Not linked
link_one = Link<span> { $provider }</span>
unlink_one = Unlink<span> { $provider }</span>
link_offer = Sign in with the account that you have there
link_needed = Your role signs in this way, so link it before you sign out
on = On
off = Off
not_set = None
passwords_are_off = Passwords are turned off for your role
change_password = Change password
change_your_password = Change your password
set_a_password = Set a password
current_password = Current password
owner_needs_password = You are an owner, so you need a password. It lets you in when your identity provider is down.
password_ends_sessions = You stay signed in here, and are signed out everywhere else.
password_changed = Your password is changed, and you are signed out everywhere else.
password_set = Your password is set, and you are signed out everywhere else.
sessions = Where you are signed in
browser_on = { $browser } on { $system }
unknown_program = Unknown program
session_since = Since { $time }
this_browser = This browser
end_session = End<span> the session in { $browser } since { $time }</span>
end_other_sessions = Sign out everywhere else
session_ended = That session has ended.
other_sessions_ended = You are signed out everywhere else.
roles_allow = What your roles allow
other_permissions =
    { $count ->
        [one] { $count } permission in your applications
       *[other] { $count } permissions in your applications
    }
power_support = Help staff to sign in
power_view = See staff
power_change = Manage staff
power_roles = Define roles, scopes and fields
power_audit = Read the log

## Showing that it is you

proof_required_of_all = Everyone needs this before you go on.
proof_required_by_role = One of your roles requires this before you go on.
proof_password_hint = To be sure that it is you.
proof_passkey_instead = Use your passkey instead
proof_first = First show that it is you.
proof_by_link = Email me a link
proof_cannot = If you cannot, ask your { office } to reset your sign-in.
proof_no_way = You have no way left to show who you are. <a>Ask for a password</a>.
proof_link_sent = A link is on its way to you. Open it in this browser.
confirm_it_is_you = Confirm that it is you
proof_link_effect = For five minutes, this browser can then change how <bdi>{ $name }</bdi> signs in.
confirm_and_continue = Confirm and continue
proof_too_old = It is over five minutes since you showed who you are. Continue with { $providers } first.
proof_not_by_link = A mailed link cannot show who you are. Go back, and use what that page offers.

## The second factor

second_factor = Second factor
authenticator_app = Authenticator app
app_turned_off = App turned off
app_turned_off_why = After 100 wrong codes, only your recovery codes work. Move to another app, or the same one afresh.
factor_needed_note = Your account needs it
factor_offer = A code from your phone, each time that you sign in
factor_is_passkey = Your passkey is your second factor
set_up_app = Set up an app
move_app = Move to another app
remove = Remove
remove_it = Remove it
factor_set_up = Set up a second factor
factor_set_up_why = Signing in will take a code from an authenticator app on your phone as well.
factor_or_passkey = Or <a>add a passkey</a>, which needs no app and cannot be phished.
factor_move = Move to another authenticator app
factor_move_why = Your present app and recovery codes work until the new app is set up.
factor_remove = Remove your second factor
factor_remove_why = Signing in will then no longer take a code.
factor_removed = Your second factor is removed.
factor_on = Your second factor is on
scan_heading = Scan the QR code
scan_how = In an authenticator app on your phone, add an account and point the camera at this.
scan_picture = QR code for your authenticator app
scan_same_phone = On that phone already? <a>Open this in your authenticator app</a>.
scan_key = If neither works, type this key instead:
scan_code_hint = The 6 digits that the app now shows.
scan_button = Turn it on
scan_wrong_code = This code is not right. Check that your phone's clock is right, and try the next.
setup_not_started = No second factor is being set up, or it took more than 15 minutes. Start again.
no_second_factor = You have no second factor.
factor_must_stay = Your account needs a second factor. You can replace yours, but not remove it.
recovery_codes = Recovery codes
codes_left = { $count } left
codes_get = Get new codes
codes_get_heading = Get new recovery codes
codes_get_why = The ones that you have now will stop working.
codes_new = Your new recovery codes
codes_keep = If you lose your phone, each of these recovery codes stands in for the app once. Print them, or keep them in a password manager. <strong>They are not shown again.</strong>
codes_kept = I have kept them

## Passkeys

passkey = Passkey
passkeys = Passkeys
passkeys_about = A passkey signs you in with your fingerprint, face, screen lock or security key. It cannot be phished.
passkey_added_at = Added { $time }
passkey_added_needed = Added { $time }. You cannot do without it until you add another
rename_one = Rename<span> { $name }</span>
remove_one = Remove<span> { $name }</span>
passkey_add = Add a passkey
passkey_add_why = It signs you in with your fingerprint, face, screen lock or security key. A password alone will then no longer do.
passkey_create_heading = Create your passkey
passkey_create_where = Your browser asks where to keep it. It works only at <strong>{ $domain }</strong>, and would stop if that address changed.
passkey_name = Name
passkey_name_hint = To tell it from your others, like Work laptop.
passkey_create = Create the passkey
passkey_added = Your passkey is added.
passkey_rename = Rename your passkey
passkey_renamed = Your passkey is renamed.
passkey_remove = Remove the passkey “{ $name }”
passkey_remove_why = It will no longer sign you in, and you will be signed out everywhere else. Delete it from its device too.
passkey_removed = That passkey is removed.
passkey_unsupported = This browser cannot use passkeys. Try another.
passkey_on_device = This device has a passkey for your account already.
passkey_cancelled = No passkey was used. It was cancelled, or this device could not do it. You can try again.
passkey_refused = That passkey was not accepted. Try again, or use another.
passkey_proof_too_old = It is over 15 minutes since you showed who you are. Start again.
passkey_too_slow = That took too long, or began in another browser. Try again.
passkey_unknown = That passkey is not known here. It may have been removed, or your sign-in may have been reset.
passkey_of_another = That passkey is someone else's. Use your own.
passkey_missing = No passkey was given. Try again.
passkey_must_stay = One of your roles requires a passkey. Add another before you remove this one.
passkeys_too_many = You have as many passkeys as you can. Remove one first.
passkey_taken = This passkey is in use here already.

## A sponsor's list

guests_about = Each person’s access ends after their last day, unless you renew it. We remind you by email first.
invite_a_guest = Invite a guest
invite_a_list = Invite a list
sponsor_leaves = Your own last day is { $date }, and you cannot renew anyone past it. Hand over those who need longer, or <a>everyone</a>.
requests_waiting =
    { $count ->
        [one] Waiting for approval: { $count } person.
       *[other] Waiting for approval: { $count } people.
    }
requests_declined =
    { $count ->
        [one] Not approved: { $count } person.
       *[other] Not approved: { $count } people.
    }
see_your_requests = See your requests
name_or_email = Name or email address
search = Search
clear = Clear
guests_no_match = None of your guests matches
guests_search_hint = Type the start of a name, or of an email address.
guests_none = You sponsor nobody
guests_will_be_listed = Guests whom you invite will be listed here.
guests_ask_to_sponsor = To be named as someone’s sponsor, ask your { office }.
some_of_people =
    { $total ->
        [one] { $count } of { $total } person
       *[other] { $count } of { $total } people
    }
tick_one = Tick { $name }
guest_last_day = Last day: <strong>{ $date }</strong>
no_last_day = None
today = Today
tomorrow = Tomorrow
in_days =
    { $count ->
        [one] In { $count } day
       *[other] In { $count } days
    }
back_on = Back on { $date }
next_term = Next: { $term }
stage_starting = Starts later
stage_starts_on = Starts { $date }
stage_invited = Invited
stage_active = Active
stage_between_terms = Between terms
stage_ended = Ended
stage_suspended = Suspended
stage_bounced = Invitation bounced
stage_expired = Invitation expired
renew_one = Renew<span> { $name }</span>
bring_back_one = Bring<span> { $name }</span> back
end_one = End<span> access for { $name }</span>
invite_one_again = Invite<span> { $name }</span> again
correct_one = Correct the address<span> of { $name }</span>
book_one = Book a later term<span> for { $name }</span>
hand_over_one = Hand<span> { $name }</span> over
with_those_ticked = With those ticked:
renew_ticked = Renew<span> those ticked</span>
end_ticked = End<span> those ticked</span>
hand_over_ticked = Hand over<span> those ticked</span>
hand_over_everyone = If you are leaving, <a>hand everyone over</a> to a colleague.
tick_someone = Tick at least one person.
tick_fewer = Tick at most { $most } people.

## Inviting guests

invite = Invite
invite_about = You will be their sponsor. They are emailed now, or on their first day if that is still to come. Someone who has been a guest before keeps their account, if you give the same name and address.
no_guest_roles = No role is open to guests yet. Ask your { office }.
only_one_name = They have only one name
email_hint = Their links go here, and they sign in with it.
language_not_set = Not set
language_hint = For their emails and pages. They can change it.
role_days =
    { $count ->
        [one] Up to { $count } day ahead
       *[other] Up to { $count } days ahead
    }
role_needs_approval = Needs approval
first_day_hint = Leave blank to start now.
first_day_later_hint = After their present last day.
last_day_hint = You can renew it later.
reason_for_approver = For the approver, if a role needs approval. It is kept in the guest’s history.
book_later_term = Book a later term
book_about = Their last day is { $date }. They have no access between that and the first day that you give here.
book = Book
guest_added = { $name } was added.
guest_returned = { $name } has a new term, on the account that they had.
guest_booked = A later term is booked for { $name }.
guest_asked = Your request for { $name } is waiting for approval. We will email you the answer.
guest_emailed_later = They are emailed on { $date }, and sign in as before.
guest_emailed_now = They are emailed now, and sign in as before.
guest_invited_later = Their invitation goes out on { $date }.
guest_invited_now = An invitation is on its way to { $email }.
list_people = People
list_about = Everyone gets the same roles and dates. You will see how the list was read before anyone is invited.
list_hint = A name and an email address on each line, up to 100. You can paste them from a spreadsheet or an email.
list_rest = The rest are still below.
list_check = Check the list
list_question =
    { $count ->
        [one] Invite { $count } person?
       *[other] Invite { $count } people?
    }
list_bold = Last names are in bold.
list_needs_approval = Nobody is emailed until they are approved.
nothing_saved_yet = Nothing is saved yet.
list_ask = Ask for approval
list_invite = Invite them
list_change = Change the list
list_size = Paste between 1 and { $most } people. This list has { $count }.
list_twice = This address is in the list twice.
list_invited =
    { $count ->
        [one] You invited { $count } person.
       *[other] You invited { $count } people.
    }
list_asked =
    { $count ->
        [one] Your request for { $count } person is waiting for approval. We will email you the answer.
       *[other] Your request for { $count } people is waiting for approval. We will email you the answer.
    }
address_heading = Correct the address of { $name }
address_about = Their invitation goes to the new address, and any earlier link stops working.
address_needs_approval = The new address must be approved, as a new guest would be. Until then nothing changes.
address_save = Save the address
address_corrected = The address was corrected.
address_unchanged = The address is as it was, so nothing was sent.
resend_title = Invite { $name } again
resend_question = Invite <bdi>{ $name }</bdi> again?
resend_about = A new link goes to { $email }, and any earlier link stops working. Their last day stays as it is.
resend_correct = The last one did not arrive. If the address is wrong, <a>correct it</a>.
resend_have_corrected = The last one did not arrive. If the address is wrong, ask your { office } to correct it.
resend_renew_first = Their access has ended. <a>Renew it</a> first.
resend_nothing = They have no invitation that you can send. If they cannot get in, ask your { office }.

## Renewing, ending and handing over. With one person, $name is theirs.

renew_title = Renew { $names }
end_title = End access for { $names }
hand_over_title = Hand over { $names }
renew_question =
    { $count ->
        [0] There is nobody to renew
        [1] Renew { $name }?
       *[other] Renew { $count } people?
    }
end_question =
    { $count ->
        [0] There is nobody to end
        [1] End access for { $name }?
       *[other] End access for { $count } people?
    }
hand_over_question =
    { $count ->
        [0] There is nobody to hand over
        [1] Hand over { $name }?
       *[other] Hand over { $count } people?
    }
renew = Renew
end_now = End access now
hand_over = Hand over
last_day_now = Last day now: { $date }.
renewable_until = You can renew until { $date }.
left_as_they_are = Left as they are
left_why = Their access has ended already, or only the office can do this.
new_last_day = New last day
new_last_day_hint = Leave it blank to renew for as long as you can.
end_about = They are signed out everywhere at once. Only your { office } can bring them back.
end_reason_hint = Kept in their history, for the office to read.
hand_over_about = They keep their dates, and leave your list.
new_sponsor = New sponsor’s email address
new_sponsor_hint = A colleague who can invite guests. We email them whom they now answer for.
renewed =
    { $count ->
        [1] You renewed { $name }.
       *[other] You renewed { $count } people.
    }
renewed_until =
    { $count ->
        [1] You renewed { $name } until { $date }.
       *[other] You renewed { $count } people until { $date }.
    }
ended =
    { $count ->
        [1] Access has ended for { $name }.
       *[other] Access has ended for { $count } people.
    }
handed_over =
    { $count ->
        [1] You handed over { $name }. Their new sponsor will be emailed.
       *[other] You handed over { $count } people. Their new sponsor will be emailed.
    }

## What a sponsor cannot do

may_not_invite = None of your roles lets you invite guests.
guest_cannot_sponsor = A guest cannot sponsor anyone.
not_for_sponsors = A sponsor cannot change this. Ask your { office }.
role_not_open = One of these roles is for the office to give and renew, not for a sponsor.
cut_short = The office brought this person's last day forward, so only the office can extend it.
office_ends = This person has a role that only the office can end.
office_invites = Only the office can invite this person.
office_hands_over = Only the office can give this person another sponsor.
office_books = Only the office can give this person a later term. Ask your { office }.
office_reactivates = This person has no access now, and only the office can bring them back.
office_corrects = You can correct only the address of someone whom you invited, and who has never accepted. Ask your { office }.
enter_new_sponsor = Enter the new sponsor's email address.
unfit_new_sponsor = Give the address of a colleague who can invite guests in the same part of the institution, and who stays for as long as the guest does. For anyone else, ask your { office }.
longer_than_new_guest = This person has access for longer than you could give a new guest. Ask your { office }.
must_be_invited_again = Their access has ended and their role needs approval, so they must be invited again.
nothing_to_extend = This person has no last day to extend.
no_further_yet = They cannot be renewed any further yet. { $why }
day_too_late = Choose { $date } at the latest. { $why }
# These four are the $why of those two.
limit_next_term = Their next term follows it.
limit_role_ends = Their role ends then, and only the office can extend it.
limit_days =
    { $count ->
        [one] A sponsor can give these roles for { $count } day ahead.
       *[other] A sponsor can give these roles for { $count } days ahead.
    }
limit_own_last_day = A guest cannot stay past your own last day.
day_has_passed = This day has passed. Choose today or a later day.
day_not_later = Their last day is already { $date }. Choose a later one.
first_day_has_passed = That first day has passed. Check the year, or leave it blank to start now.
later_term_roles = A later term has the roles that they have now. Choose those.
email_not_for_sponsors = You cannot invite anyone at this address. Ask your { office }.
email_of_own_guest = One of your guests has this address. Renew them or, to book a later term, give the same name and a first day after their last.
email_taken = Another profile has this email address. It may belong to someone who is suspended.
is_suspended = This person is suspended. Reactivate them first.
already_suspended = This person is already suspended.
access_not_started = This person's access has not started. Change their first day to start it now.
already_confirmed = This person has already accepted their invitation and verified their email address.
is_erased = This profile has been erased, and can never be changed. Add the person anew.

## Requests and approvals

your_requests = Your requests
requests_none = None is waiting. Guests who were approved are among the people whom you sponsor.
request_refused = Refused
request_lapsed = Not answered
request_waiting = Waiting
request_reason = Reason: “{ $reason }”
request_awaits = To be approved by: { $roles }
withdraw_ticked = Withdraw those ticked
withdrawn = What you ticked was withdrawn.
withdrawn_late = A request that you ticked had been approved or removed already. The rest were withdrawn.
request_needs_reason = Give a reason, as this guest must be approved.
requests_too_many = At most { $most } of your requests can wait at once. Withdraw some, or wait for answers.
kind_new = New guest
kind_return = Returning guest
kind_later_term = Later term
kind_address = Corrected address
request_terms = { $roles }: { $dates }
request_terms_unscoped = { $roles }, in no particular scope: { $dates }
request_terms_scoped = { $roles }, in { $scopes }: { $dates }
approvals_about = Sponsors ask to let these guests in. A request lapses after 14 days.
approvals_asks =
    { $count ->
        [1] <bdi>{ $sponsor }</bdi> asks for <bdi>{ $name }</bdi>
       *[other] <bdi>{ $sponsor }</bdi> asks for { $count } people
    }
approvals_form = Answer the request for { $names }
your_reason = Your reason
your_reason_hint = If you approve, it is kept in their history. If you refuse, the sponsor sees it.
approve = Approve
refuse = Refuse
approvals_for_another = This waits for someone else with the role { $roles }. If nobody can answer, give that role to someone whose scopes cover the guest, or <a>add them yourself</a>.
nothing_waiting = Nothing is waiting for you
approvals_none = We email you when there is a request that you can decide.
choose_verdict = Choose Approve or Refuse.
requests_gone =
    { $count ->
        [one] { $count } request was decided by someone else, withdrawn or changed while this page was open.
       *[other] { $count } requests were decided by someone else, withdrawn or changed while this page was open.
    }
request_outdated = The sponsor could not do this now: their rights, the dates or the guest have changed. Refuse it, and they can ask again.
refused =
    { $count ->
        [1] You refused { $name }. Their sponsor will be told.
       *[other] You refused { $count } people. Their sponsor will be told.
    }
approved =
    { $count ->
        [1] You approved { $name }. Their sponsor will be told.
       *[other] You approved { $count } people. Their sponsor will be told.
    }
approved_in_part =
    { $count ->
        [1] You approved { $name }. Someone in another role must approve too.
       *[other] You approved { $count } people. Someone in another role must approve too.
    }

## A reviewer's pages

reviews_heading = Access reviews
reviews_about = A review asks someone whether each person should keep their access, and records the answer.
reviews_none = No reviews yet
reviews_none_about = We email you when there is one for you to answer.
reviews_count =
    { $count ->
        [one] { $count } review
       *[other] { $count } reviews
    }
reviews_count_here =
    { $count ->
        [one] { $count } review on this page
       *[other] { $count } reviews on this page
    }
reviews_name = Review
reviews_status = Status
reviews_due = Due
reviews_answered = Answered
reviews_started = Started { $time }
reviews_repeats = Repeats on { $date }
reviews_progress = { $count } of { $total }
reviews_yours =
    { $count ->
        [one] Answer for { $count } person
       *[other] Answer for { $count } people
    }
reviews_see = See the review
review_is_open = Open
review_is_waiting = Waits for a word
review_is_ending = Ending the unanswered
review_is_closed = Closed
review_title = Review: { $name }
review_heading = Review: <bdi>{ $name }</bdi>
review_question =
    { $count ->
        [1] Should this person keep their access?
       *[other] Should these { $count } people keep their access?
    }
review_due = Answer by { $date }.
review_was_due = This was due on { $date }.
review_later = You can leave some for later.
review_more = The next appear as you save these { $count }.
review_closed = This review has closed
review_closed_about = It takes no more answers.
review_none = We email you if that changes.
review_roles_lost = They have since lost { $roles }, which Keep does not give back.
review_roles_since =
    { $count ->
        [one] Your answer does not approve { $count } role given since this review started.
       *[other] Your answer does not approve { $count } roles given since this review started.
    }
review_access = Access: { $dates }
review_last_sign_in = Last signed in: { $time }
review_never_signed_in = Last signed in: never
review_answer_for = Answer for { $name }
review_roles_to_remove = Roles to remove from { $name }
review_keep = Keep
review_remove_role = Remove a role
review_end = End
review_reason_hint = Kept in the history of each person whom you answer for now.
review_effect = Your answers take effect at once, and only the office can reverse them.
review_save = Save my answers
review_saved =
    { $count ->
        [one] Your answer for { $count } person was saved, and has taken effect.
       *[other] Your answers for { $count } people were saved, and have taken effect.
    }
review_choose = Choose an answer for at least one person.
review_overtaken = Some answers were not saved. While this page was open, those rows were decided or passed to someone else, or the review closed.
review_choose_role = Choose the role to remove.
review_shown_roles_only = Choose only among the roles that this row shows.
review_last_role = A last role cannot be removed. Choose End instead.
review_only_takes = A review only takes away, and this would leave them with a role or time that they do not have. Choose End instead.

## Every mail

mail_hello = Hello { $name },
mail_hello_marked = Hello <bdi>{ $name }</bdi>,
mail_button = { $label }:
mail_copy_address = Or copy this address into your browser:
mail_more = And { $count } more.
mail_last_day = Your last day of access is { $date }.
mail_access_ends = Your access ends { $ending }.
mail_unexpected_tell = If you were not expecting this, tell your { office } at once.
mail_unexpected_ignore = If you were not expecting this, you can ignore it.
mail_reminder = Reminder: { $subject }

## Mails with a link

invitation_subject = Set up your staff account at { $institution }
invitation_made = { $institution } has made a staff account for you.
invitation_added_by = You were added by { $name } ({ $email }).
invitation_added_by_key = You were added automatically, by “{ $key }”.
invitation_privacy = How we use your details: { $url }
invitation_by_password = Choose a password to start using it. You will sign in as { $email }.
invitation_by_either = To start using it, continue with your { $providers } account, or choose a password for { $email }.
invitation_by_provider = To start using it, continue with your { $providers } account.
invitation_unused = You have not used your invitation yet, and it expires soon.
invitation_again_subject = Set up your sign-in for { $institution } again
invitation_again = The sign-in of your staff account at { $institution } was reset.
link_works_once = The link works once, and expires { $ending }.
link_then_open = After that, open it to ask for a new one.
link_then_ask = After that, ask your { office } for a new one.
verification_subject = Verify your email address for { $institution }
verification_ask = Please verify that { $email } is the address for your staff account at { $institution }.
verification_takes_password = You will be asked for your password.
verification_takes_new_password = You will be asked to choose a password.
verification_takes_proof = You will be asked to show who you are.
verification_takes_provider = You will be asked to sign in with { $providers }.
reset_subject = Reset your password for { $institution }
reset_asked = Someone asked to reset the password of your staff account at { $institution }.
reset_not_you = If it was not you, you can ignore this: your password stays as it is.
proof_subject = Confirm that it is you at { $institution }
proof_asked = Someone who is signed in to your staff account at { $institution } wants to change how you sign in.
proof_same_browser = Open it in the same browser. The link works once, and expires { $ending }.
proof_not_you = If it was not you, sign out everywhere else under My account, and tell your { office }.
no_link_subject = Signing in at { $institution }
no_link_asked = Someone asked for help with signing in to your staff account at { $institution }.
no_link_ask_sponsor = You have not accepted your invitation, and we cannot send another ourselves. Use its link if that has not expired. Otherwise ask your sponsor, { $sponsor }, to send you a new one.
no_link_ask_office = You have not accepted your invitation, and we cannot send another ourselves. Use its link if that has not expired. Otherwise ask your { office } to send you a new one.
no_link_unverified = This address has not been verified, so we cannot send a password-reset link to it. Ask your { office } for help.
no_link_not_linked = Your account must use { $providers }, and is not linked to it yet. Try that on the sign-in page. If it does not work, ask your { office } to reset your sign-in.
no_link_uses_provider = You sign in with { $providers }, so there is no password to reset here. Choose it on the sign-in page. If that does not work, ask your { office }.
no_link_not_you = If it was not you, you can ignore this.

## Mails about someone's own sign-in

sign_in_reset_subject = Your sign-in at { $institution } was reset
sign_in_reset = The sign-in of your staff account at { $institution } was reset by { $by } on { $time }. Any password, linked account and second factor that you had no longer work.
# These two are its $by, if that is no person.
by_operator = the operator of Staffroom
by_program = the program with the API key “{ $key }”
sign_in_reset_still_yours = The account is still yours.
# $what is one of the headlines below, and the sentence beside it comes next.
security_subject = { $what } at { $institution }
security_when = { $what } on { $time }, for your staff account at { $institution }.
security_not_you = If it was not you, ask your { office } at once to reset your sign-in.
security_password = Your password was changed
security_signed_out = Wherever else you were signed in, you have been signed out.
security_factor_set = A second factor was set up
security_factor_set_so = Signing in now takes a code from that authenticator app. Any earlier app and recovery codes no longer work.
security_factor_removed = Your second factor was removed
security_factor_removed_so = Signing in no longer takes a code.
security_passkey_added = A passkey was added
security_passkey_added_so = Whoever can unlock it can sign in as you. A password alone no longer does.
security_passkey_removed = A passkey was removed
security_codes_replaced = Your recovery codes were replaced
security_codes_replaced_so = The earlier ones no longer work.
security_code_used = A recovery code was used
security_code_used_so =
    { $count ->
        [one] You have { $count } code left.
       *[other] You have { $count } codes left.
    }
security_wrong_codes = Five wrong codes were given
security_wrong_codes_so = Each came after your correct password. If it was not you, someone knows that password: change it now.
security_app_off = Your authenticator app was turned off
security_app_off_so = A hundred wrong codes in a row were given after your correct password. Sign in with a recovery code, change your password, and set up the app again.
security_linked = Your { $provider } account was linked
security_linked_so = You can now sign in with { $provider }.
security_linked_as = You can now sign in with { $provider }, as “{ $label }”.
security_unlinked = Your { $provider } account was unlinked
security_unlinked_so = You can no longer sign in with { $provider }, and have been signed out everywhere else.
address_changed_subject = The email address of your { $institution } account has changed
address_changed = Your staff account at { $institution } now has a different email address. You can no longer sign in with this one.

## Mails about access starting and ending

started_subject = Your access at { $institution } has started
started_with_password = Your staff account at { $institution } is now active. Sign in with the password you already have.
started_as_before = Your staff account at { $institution } is now active. Sign in as you did before.
extended_subject = Your access at { $institution } has been renewed
extended = Your sponsor has renewed your staff account at { $institution }. Sign in as you did before.
ending_subject = Your access at { $institution } ends on { $date }
ending_for_good = After that you will not be able to sign in to your staff account at { $institution }.
ending_until_next = After that you will not be able to sign in to your staff account at { $institution } until your next term starts on { $date }.
ending_ask_sponsor = If you need it for longer, ask your sponsor, { $sponsor }, to change the date. Otherwise there is nothing to do.
ending_ask_office = If you need it for longer, ask your { office } to change the date. Otherwise there is nothing to do.
roles_ending_subject =
    { $count ->
        [one] A role of yours ends soon at { $institution }: { $roles }
       *[other] Roles of yours end soon at { $institution }: { $roles }
    }
roles_ending =
    { $count ->
        [one] A role of yours ends { $ending }: { $roles }. You can still sign in after that.
       *[other] Roles of yours end { $ending }: { $roles }. You can still sign in after that.
    }
unused_subject = Sign in by { $date } to keep your account at { $institution }
unused_warning = { $institution } suspends staff accounts that are not being used. Yours will be suspended unless you sign in by the end of { $date } ({ $zone }).
unused_once = Signing in once is enough.
unused_not_set_up = You have not set up your account yet. Use the link in your invitation, or ask your { office } for a new one.
unused_nothing_deleted = Nothing is deleted, and your { office } can reactivate a suspended account.

## Mails to sponsors, and to whoever set a date

digest_subject =
    { $count ->
        [one] Access ends soon for { $count } person at { $institution }
       *[other] Access ends soon for { $count } people at { $institution }
    }
digest_roles_subject =
    { $count ->
        [one] A role ends soon for { $count } person at { $institution }
       *[other] A role ends soon for { $count } people at { $institution }
    }
digest_roles = You gave each role below a last day, which is now a week or less away. To keep one, change that day on the person's profile.
digest_renewable = You sponsor the people below. Unless you renew them, their access ends on the day shown.
digest_fixed = You sponsor the people below, but cannot renew them now. Their access ends on the day shown. If they need longer, ask your { office }.
digest_see_guests = See whom you sponsor
digest_renew_or_end = Renew or end their access
digest_role_not_needed = If they no longer need it, there is nothing to do.
digest_access_not_needed = If they no longer need access, there is nothing to do.
digest_dates = You set the dates below, and each is now a week or less away.
digest_see_ending = See who is ending soon
digest_see_ending_at = See who is ending soon: { $url }
digest_to_keep = To keep someone's access, change their last day. Otherwise there is nothing to do: it will end on time.
digest_last_day = Last day { $date }:
digest_ends = Ends { $ending }:
news_approved_subject =
    { $count ->
        [one] { $count } guest was approved at { $institution }
       *[other] { $count } guests were approved at { $institution }
    }
news_declined_subject =
    { $count ->
        [one] { $count } guest was not approved at { $institution }
       *[other] { $count } guests were not approved at { $institution }
    }
news_passed_subject =
    { $count ->
        [one] You are now the sponsor of { $count } person at { $institution }
       *[other] You are now the sponsor of { $count } people at { $institution }
    }
news_passed = You now answer for these guests. Each one's access ends after their last day, unless you renew it:
news_passed_fixed = You now answer for these guests. If any needs access for longer, ask your { office }:
news_approved = These were approved, and are emailed when their access starts:
news_declined = These were not approved. You can ask again:
news_guest = { $person }, last day { $date }
news_lapsed = { $person }: nobody answered in time
news_refused = { $person }: refused
news_refused_because = { $person }: refused, with the reason “{ $reason }”

## Mails to approvers and reviewers

asked_subject =
    { $count ->
        [one] Approve or refuse { $count } guest at { $institution }
       *[other] Approve or refuse { $count } guests at { $institution }
    }
asked_by = { $sponsor } ({ $email }) asks for:
asked_address = { $email }, a corrected address
asked_between = { $person }, as { $roles } from { $from } until { $until }
asked_until = { $person }, as { $roles } until { $until }
asked_open = { $person }, as { $roles }
asked_reason = Their reason: “{ $reason }”
asked_button = Decide
asked_lapses = Nothing happens until an approver agrees. A request lapses after 14 days.
review_subject =
    { $count ->
        [one] Review the access of { $count } person at { $institution }
       *[other] Review the access of { $count } people at { $institution }
    }
review_reminder_subject =
    { $count ->
        [one] Reminder: review the access of { $count } person at { $institution }
       *[other] Reminder: review the access of { $count } people at { $institution }
    }
review_asks =
    { $count ->
        [one] The review “{ $name }” asks you whether { $count } person should keep the access that they have. Please answer by { $date }.
       *[other] The review “{ $name }” asks you whether { $count } people should keep the access that they have. Please answer by { $date }.
    }
review_button = Review their access
review_unanswered_kept = Anyone whom you do not answer for keeps their access, and the record shows that nobody checked.
review_unanswered_ended = Anyone whom you do not answer for may lose their access.
