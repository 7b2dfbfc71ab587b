### Written by a language model. No native speaker has checked it. en.ftl has the notes.

## Shared words

office = Personal- oder IT-Abteilung
either = { $one } oder { $other }
some_and_more = { $named } und { $count } weitere
about_someone = { $name }: { $why }
quoted = „{ $text }“
people =
    { $count ->
        [one] { $count } Person
       *[other] { $count } Personen
    }

## Numbers and dates

thousands = { $high }.{ $low }
month =
    { $number ->
        [1] Januar
        [2] Februar
        [3] März
        [4] April
        [5] Mai
        [6] Juni
        [7] Juli
        [8] August
        [9] September
        [10] Oktober
        [11] November
       *[12] Dezember
    }
short_month =
    { $number ->
        [1] Jan.
        [2] Feb.
        [3] März
        [4] Apr.
        [5] Mai
        [6] Juni
        [7] Juli
        [8] Aug.
        [9] Sept.
        [10] Okt.
        [11] Nov.
       *[12] Dez.
    }
date = { $number }. { $month } { $year }
short_date = { $number }. { $month } { $year }
day_and_month = { $number }. { $month }
date_and_time = { $date } um { $time } Uhr
as_the_day_starts = { $date }, zu Tagesbeginn
start_of_day = { $date }, 00:00
ending_with_day = mit Ablauf des { $date }
ending_at_time = am { $time }
term_between = { $from } bis { $until }
term_from = Ab { $from }
term_until = Bis { $until }
term_open = Unbefristet
role_until = { $role } bis { $date }

## Around every page

skip_to_content = Zum Inhalt springen
main_menu = Hauptmenü
account_menu = Konto
breadcrumb = Navigationspfad
pages = Seiten
first_page = Erste Seite
previous_page = Vorige Seite
next_page = Nächste Seite
my_account = Mein Konto
sign_in = Anmelden
sign_out = Abmelden
section_staff = Personal
section_timeline = Zeitleiste
section_guests = Meine Gäste
section_approvals = Genehmigungen
section_reviews = Überprüfungen
section_settings = Einstellungen
language = Sprache
for_help = Hilfe erhalten Sie hier: { $contact }
privacy = Datenschutz
accessibility = Barrierefreiheit
done = Erledigt

## Forms

there_is_a_problem = Es gibt ein Problem
error_mark = Fehler:
optional = (optional)
save = Speichern
cancel = Abbrechen
go_on = Weiter
go_back = Zurück
go_to_start = Zur Startseite
saved_now = Jetzt gespeichert:
saved_ticked = angekreuzt
saved_unticked = nicht angekreuzt
saved_nothing = nichts
show_password = Passwort anzeigen
copy = Kopieren
copied = Kopiert
not_copied = Nicht kopiert
email_address = E-Mail-Adresse
password = Passwort
first_name = Vorname
last_name = Nachname
first_day = Erster Tag
last_day = Letzter Tag
roles = Rollen
reason = Grund
answer = Antwort

## A form that was kept while its sender signed in again

unsent_heading =
    { $count ->
        [0] Es wartet kein Formular
        [one] Ihr Formular wurde nicht gesendet
       *[other] Ihre Formulare wurden nicht gesendet
    }
unsent_why = Sie mussten sich erst neu anmelden. Noch ist nichts gespeichert, und Ihre Eingaben sind erhalten.
unsent_send = Jetzt senden
unsent_discard = Verwerfen
unsent_none = Ein Formular wird eine Stunde lang aufbewahrt. Wenn Sie Ihres in dieser Zeit weder gesendet noch verworfen haben, füllen Sie es bitte erneut aus.
unsent_kept = Ihre Sitzung war abgelaufen, daher ist Ihr Formular noch nicht gespeichert. Melden Sie sich erneut an, dann können Sie Ihre Eingaben senden.
unsent_lost = Ihre Sitzung war abgelaufen, daher wurde nichts gespeichert. Melden Sie sich an und wiederholen Sie den Vorgang.
unsent_lost_to_setup = Ihr Formular wurde nicht gespeichert. Wiederholen Sie den Vorgang danach.

## Pages that say what went wrong

problem_sent_before = Dieses Formular wurde schon gesendet
problem_forbidden = Das ist Ihnen nicht erlaubt
problem_not_found = Nicht gefunden
problem_dead_link = Dieser Link funktioniert nicht mehr
problem_ours = Bei uns ist etwas schiefgegangen
problem_other = Das hat nicht geklappt
problem_keeps_happening = Wenn das wiederholt passiert, informieren Sie Ihre { office }.
dead_reset = Ihr Passwort wurde durch das Öffnen nicht geändert. Fordern Sie einen neuen Link an und verwenden Sie den neuesten.
dead_reset_button = Neuen Link anfordern
dead_verification = Ihre Adresse ist vielleicht schon bestätigt. Falls nicht, melden Sie sich an und lassen Sie sich einen neuen Link senden.
dead_verification_button = Meine Adresse prüfen
dead_proof = Kehren Sie zu Ihrem Vorgang zurück und wählen Sie erneut „Link per E-Mail senden“. Öffnen Sie den neuen Link in diesem Browser.
dead_proof_button = Zu „Mein Konto“
dead_invitation = Wenn Sie Ihr Konto schon eingerichtet haben, melden Sie sich an. Falls nicht, suchen Sie nach einer neueren E-Mail von uns. Wenn Ihr Zugang schon begonnen hat, können Sie auch <a>per E-Mail Hilfe anfordern</a>.
otherwise_ask = Andernfalls wenden Sie sich an Ihre { office }.

## Refusals that anyone can meet

unavailable = Staffroom konnte das gerade nicht abschließen. Versuchen Sie es gleich noch einmal.
not_found =
    { $what ->
        [page] Diese Seite gibt es nicht.
       *[other] Diesen Eintrag gibt es nicht, oder er ist Ihnen nicht mehr zugänglich.
    }
too_large = Die Anfrage überschreitet die Grenze ({ $limit }).
wrong_method = Diese Adresse unterstützt diese Methode nicht.
cross_site = Diese Anfrage kam von einer anderen Website und wurde daher abgelehnt.
form_broken = Das Formular ist zu groß oder nicht vollständig angekommen.
form_not_utf8 = Das Formular oder die Anfrage ist nicht in UTF-8.
form_stale = Seit Sie die Seite geöffnet haben, hat jemand dies geändert, daher wurde nichts gespeichert. Prüfen Sie den jetzigen Stand, bevor Sie es erneut versuchen.
form_sent_before = Sie haben dieses Formular schon gesendet, daher wurde es nicht erneut ausgeführt. Um es zu wiederholen, öffnen Sie die Seite neu.
not_signed_in = Sie sind nicht angemeldet, oder Ihre Sitzung ist beendet.
dead_link = Dieser Link ist abgelaufen, wurde schon verwendet oder durch einen neueren ersetzt.
may_not_manage = Keine Ihrer Rollen erlaubt es, Personal zu verwalten.

## What is wrong with an answer

enter_first_name = Geben Sie einen Vornamen ein.
enter_last_name = Geben Sie einen Nachnamen ein.
enter_name_for_it = Geben Sie einen Namen dafür ein.
one_name_only = Lassen Sie den Nachnamen leer, wenn die Person nur einen Namen hat.
too_long = Verwenden Sie höchstens { $most } Zeichen. Dieser Text hat { $length }.
control_character = Entfernen Sie das Steuerzeichen U+{ $code }.
enter_email = Geben Sie eine E-Mail-Adresse ein.
enter_own_email = Geben Sie Ihre E-Mail-Adresse ein.
email_only_one = Geben Sie nur eine E-Mail-Adresse ein.
email_no_at = Geben Sie eine Adresse wie name@uni.example ein: Hier fehlt das @.
email_bad_domain = Geben Sie eine Adresse wie name@uni.example ein: Der Teil nach dem @ ist kein Domainname.
email_bad_mailbox = Geben Sie eine Adresse wie name@uni.example ein: Der Teil vor dem @ ist ungültig.
email_not_ascii = Der Teil vor dem @ muss aus ASCII-Zeichen ohne Umlaute bestehen: An andere Adressen kann der Maildienst nicht senden.
email_too_long = Eine E-Mail-Adresse darf höchstens { $most } Zeichen haben.
choose_one_of = Wählen Sie eines davon: { $choices }.
choose_a_role = Wählen Sie mindestens eine Rolle.
role_unknown = Die Rolle { $name } gibt es nicht.
role_retiring = Die Rolle { $role } wird gerade gelöscht.
give_last_day = Geben Sie einen letzten Tag an.
dates_backwards = Der Zugang muss beginnen, bevor er endet: Der letzte Tag darf nicht vor dem ersten liegen.
not_a_bound = { $typed } ist weder ein Datum wie 2031-09-15 noch ein Zeitpunkt mit Zeitverschiebung wie 2031-09-15T09:00:00Z.
not_a_date = { $typed } ist kein Datum in der Form Jahr-Monat-Tag wie 2031-09-15.
no_such_day = Den Tag { $typed } gibt es nicht.
year_too_early = Das Jahr { $year } liegt vor 1900.
bad_cursor = Diese Position gehört nicht zu dieser Liste. Beginnen Sie wieder auf der ersten Seite.
enter_password = Geben Sie ein Passwort ein.
password_too_short = Verwenden Sie mindestens { $least } Zeichen. Dieses Passwort hat { $length }.
password_personal = Das ist im Wesentlichen Ihr Name oder Ihre Adresse, und die kennen andere. Versuchen Sie es mit einigen Wörtern ohne Zusammenhang.
password_common = Dieses Passwort ist zu verbreitet oder zu leicht zu erraten. Versuchen Sie es mit einigen Wörtern ohne Zusammenhang.
password_wrong = Das ist nicht Ihr Passwort.

## Signing in

sign_in_for = Weiter zu <strong>{ $name }</strong>.
continue_with = Weiter mit { $provider }
or_use_password = oder mit einem Passwort
or = oder
forgotten_password_link = Passwort vergessen?
use_a_passkey = Passkey verwenden
use_your_passkey = Ihren Passkey verwenden
new_here = Neu hier? Folgen Sie dem Link in Ihrer Einladungs-E-Mail, um Ihr Konto einzurichten.
enter_your_code = Geben Sie Ihren Code ein
code = Code
code_hint = Die 6 Ziffern aus Ihrer Authenticator-App oder einer Ihrer Wiederherstellungscodes.
passkey_to_finish = Ihr Konto braucht ihn, um die Anmeldung abzuschließen.
lost_phone = Telefon und Wiederherstellungscodes verloren? Bitten Sie Ihre { office }, Ihre Anmeldung zurückzusetzen.
lost_passkey = Passkey verloren? Bitten Sie Ihre { office }, Ihre Anmeldung zurückzusetzen.
signed_out = Sie haben sich abgemeldet.
sign_in_run_out = Diese Anmeldung ist abgelaufen. Beginnen Sie von vorn.
no_recovery_codes_left = Sie haben keine Wiederherstellungscodes mehr. Richten Sie Ihre App jetzt neu ein, dann erhalten Sie neue.
wrong_credentials = Die E-Mail-Adresse oder das Passwort stimmt nicht.
code_required = Geben Sie auch den Code aus Ihrer Authenticator-App oder einen Wiederherstellungscode an.
enter_code = Geben Sie den Code aus Ihrer Authenticator-App ein.
wrong_code = Dieser Code stimmt nicht oder wurde schon verwendet. Warten Sie auf den nächsten und versuchen Sie es erneut.
app_disabled = Nach zu vielen falschen Codes wird Ihre Authenticator-App nicht mehr akzeptiert. Verwenden Sie einen Wiederherstellungscode, oder bitten Sie Ihre { office }, Ihre Anmeldung zurückzusetzen.
wait_seconds =
    { $count ->
        [one] Es gab zu viele Fehlversuche. Versuchen Sie es in { $count } Sekunde erneut.
       *[other] Es gab zu viele Fehlversuche. Versuchen Sie es in { $count } Sekunden erneut.
    }
wait_minutes =
    { $count ->
        [one] Es gab zu viele Fehlversuche. Versuchen Sie es in { $count } Minute erneut.
       *[other] Es gab zu viele Fehlversuche. Versuchen Sie es in { $count } Minuten erneut.
    }
access_starts = Ihr Zugang beginnt am { $date }.
last_day_was = Ihr letzter Zugangstag war der { $date }.
access_ended = Ihr Zugang endete am { $date }.
not_active = Ihr Konto ist nicht aktiv.
expected_access_ask_sponsor = Wenn Sie jetzt Zugang haben sollten, wenden Sie sich an Ihre Ansprechperson, { $sponsor }.
expected_access_ask_office = Wenn Sie jetzt Zugang haben sollten, wenden Sie sich an Ihre { office }.
needs_second_factor = Ihr Konto braucht einen zweiten Faktor. Richten Sie ihn zuerst unter „Mein Konto“ ein.
needs_passkey = Dafür ist Ihr Passkey nötig, der nur auf den Seiten von Staffroom funktioniert.
use_provider_instead = Fahren Sie stattdessen mit { $providers } fort. Auf diesem Weg lässt sich Ihr Konto nicht verwenden.
use_password_instead = Verwenden Sie stattdessen ein Passwort. Auf diesem Weg lässt sich Ihr Konto nicht verwenden.
no_way_in = Sie haben keine Möglichkeit mehr, sich auszuweisen. Wählen Sie „Passwort vergessen?“ auf der Anmeldeseite, oder bitten Sie Ihre { office }, Ihre Anmeldung zurückzusetzen.
passwords_off = Passwörter sind für Ihre Rolle abgeschaltet, fahren Sie daher mit { $providers } fort. Wenn Ihr Konto dort nicht verknüpft ist, bitten Sie Ihre { office }, Ihre Anmeldung zurückzusetzen.
sign_in_had_no_factor = Ihre Rolle verlangt einen zweiten Faktor, und diese Anmeldung hatte keinen. Melden Sie sich ab, fahren Sie mit { $providers } fort und verwenden Sie dort den zweiten Faktor. Wenn das nicht geht, bitten Sie Ihre { office }, Ihre Anmeldung zurückzusetzen.
factor_is_at_provider = Ihre Rolle verlangt einen zweiten Faktor, fahren Sie daher mit { $providers } fort. Um auch Ihr Passwort zu nutzen, richten Sie danach unter „Mein Konto“ eine Authenticator-App ein.

## Identity providers

leaving_for_provider = Weiterleitung zur Anmeldung
not_linked = Dieses { $provider }-Konto ist mit keinem Mitarbeiterkonto verknüpft.
not_linked_as = Dieses { $provider }-Konto, { $label }, ist mit keinem Mitarbeiterkonto verknüpft.
not_linked_advice = Wenn es das falsche ist, versuchen Sie es erneut. Wenn Sie eine Einladung haben, öffnen Sie deren Link. Wenn Sie ein gültiges Passwort haben, melden Sie sich damit an und verknüpfen Sie das Konto unter „Mein Konto“. Andernfalls wenden Sie sich an Ihre { office }.
provider_failed = Die Anmeldung bei Ihrem Identitätsanbieter ist fehlgeschlagen. Technische Einzelheiten auf Englisch: { $detail }
provider_cancelled = { $provider } hat Sie nicht angemeldet. Der Vorgang wurde abgebrochen oder ist Ihnen nicht erlaubt.
provider_did_not_ask = { $provider } hat keine neue Anmeldung verlangt. Melden Sie sich dort ab und versuchen Sie es erneut.
provider_other_account = { $provider } hat ein anderes Konto angemeldet als das, das hier verknüpft ist.
session_ended_while_away = Ihre Sitzung hier ist inzwischen abgelaufen.
visit_over = Diese Anmeldung wurde schon verwendet, ist abgelaufen oder begann in einem anderen Browser. Beginnen Sie von vorn.
link_your_account = Verknüpfen Sie Ihr Konto
link_is_required = Eine Ihrer Rollen verlangt jetzt die Anmeldung mit dem Konto, das Sie bei Ihrer Einrichtung haben. Verknüpfen Sie es, bevor Sie fortfahren und bevor Sie sich abmelden.
link_provider = { $provider } verknüpfen
link_no_account = Wenn Sie kein solches Konto haben, wenden Sie sich an Ihre { office }.
link_heading = Ihr { $provider }-Konto verknüpfen
link_explanation = Als Nächstes melden Sie sich bei { $provider } an. Wer dieses Konto nutzen kann, kann sich dann hier in Ihrem Namen anmelden.
linked_notice = Das Konto ist verknüpft. Sie können sich von nun an damit anmelden.
linked_to_another = Dieses Konto ist mit einem anderen Mitarbeiterkonto verknüpft. Verwenden Sie ein anderes, oder bitten Sie Ihre { office }, die Anmeldung des anderen zurückzusetzen.
unlink_heading = Verknüpfung mit Ihrem { $provider }-Konto aufheben
unlink_explanation = Sie können sich dann nicht mehr damit anmelden und werden überall sonst abgemeldet.
unlink_button = Verknüpfung aufheben
unlinked_notice = Die Verknüpfung ist aufgehoben.
last_way_in = Sie hätten keine Möglichkeit mehr, sich anzumelden.

## Invitations, resets and verifying an address

set_your_password = Legen Sie Ihr Passwort fest
set_up_your_account = Richten Sie Ihr Konto ein
choose_new_password = Wählen Sie ein neues Passwort
verify_your_email = Bestätigen Sie Ihre E-Mail-Adresse
reset_is_for = Dies gilt für <strong>{ $email }</strong>. Sie werden überall abgemeldet.
verify_by_password = Geben Sie Ihr Passwort ein, um zu bestätigen, dass <strong>{ $email }</strong> Ihnen gehört.
verify_by_sign_in = Melden Sie sich an, um zu bestätigen, dass <strong>{ $email }</strong> Ihnen gehört.
welcome_password = Willkommen, { $name }. Sie melden sich künftig als <strong>{ $email }</strong> an.
welcome_provider = Willkommen, { $name }. Diese Einladung gilt für <strong>{ $email }</strong>.
no_other_password = Wenn Sie ein Konto bei { $providers } haben, brauchen Sie kein weiteres Passwort.
or_use_your_password = oder verwenden Sie Ihr Passwort
or_choose_password = oder wählen Sie ein Passwort
new_password = Neues Passwort
new_password_hint = Mindestens 15 Zeichen. Einige Wörter ohne Zusammenhang sind sicher und leicht zu merken.
verify = Bestätigen
set_password = Passwort festlegen
create_passkey_instead = Stattdessen einen Passkey erstellen
create_passkey_hint = Sie melden sich dann mit Fingerabdruck, Gesicht, Displaysperre oder Sicherheitsschlüssel an und brauchen kein Passwort.
ready_with_password = Ihr Passwort ist festgelegt, und Ihr Konto ist bereit.
ready_with_passkey = Ihr Passkey ist gespeichert, und Ihr Konto ist bereit.
ready = Ihr Konto ist bereit.
reset_done = Ihr Passwort ist geändert. Melden Sie sich mit dem neuen an.
email_verified = Ihre E-Mail-Adresse ist bestätigt.
expired_heading = Diese Einladung ist abgelaufen
expired_offer = Ihr Konto wartet noch auf Sie. Wir können einen neuen Link an dieselbe E-Mail-Adresse senden.
expired_button = Neuen Link an mich senden
check_your_email = Sehen Sie in Ihr Postfach
expired_sent = Ein neuer Link ist an die Adresse unterwegs, an die Ihre Einladung ging, sofern Sie in der letzten Stunde nicht schon drei erhalten haben.
expired_nothing_there = Nichts da? Sehen Sie im Spam-Ordner nach. Jeder der neuen Links funktioniert. Wenn keiner kommt, wenden Sie sich an Ihre { office }.
forgotten_heading = Passwort vergessen
forgotten_offer = Wir senden Ihnen einen Link, mit dem Sie ein neues wählen. Wenn Sie Ihre Einladung noch nicht angenommen haben, senden wir diese erneut.
forgotten_button = Link senden
forgotten_sent = Wenn das die Adresse eines Mitarbeiterkontos mit Zugang ist, ist eine E-Mail unterwegs. Sie enthält einen Link oder nennt eine Anlaufstelle, falls wir keinen senden können.
forgotten_nothing_there = Nichts da? Sehen Sie im Spam-Ordner nach. Wir senden höchstens drei pro Stunde. Wenn keine kommt, wenden Sie sich an Ihre { office }.
back_to_sign_in = Zurück zur Anmeldung
verify_your_address = Bestätigen Sie Ihre Adresse
verify_why = Anwendungen erkennen Sie an Ihrer E-Mail-Adresse. Weisen Sie daher zuerst nach, dass <strong>{ $email }</strong> Ihnen gehört. Folgen Sie dem Link, der dorthin gesendet wurde, und fahren Sie dann hier fort.
verify_through = Wenn { $provider } diese Adresse für Sie führt, <a>fahren Sie stattdessen mit { $provider } fort</a>.
verify_wrong_address = Wenn diese Adresse falsch ist, informieren Sie Ihre { office }.
send_new_link = Neuen Link senden
verify_not_yet = Sie ist noch nicht bestätigt. Folgen Sie zuerst dem Link.
new_link_sent = Ein neuer Link ist unterwegs.
link_just_sent = Ein Link wurde gerade gesendet. Sehen Sie auch im Spam-Ordner nach.

## Applications

your_applications = Ihre Anwendungen
applications_about = Bei diesen melden Sie sich mit diesem Konto an.
applications_none = Es gibt keine anzuzeigen
applications_expected = Wenn Sie eine erwartet haben, wenden Sie sich an Ihre { office }.
leaving_for_application = Zurück zur Anwendung
not_admitted = Sie können { $name } nicht verwenden
not_admitted_why = Sie sind als { $email } angemeldet, und keine Ihrer Rollen gibt Zugang dazu. Wenn Sie ihn brauchen, wenden Sie sich an Ihre { office }.
go_to_staffroom = Zu Staffroom
sign_in_as_another = Mit einem anderen Konto anmelden
sign_out_question = Von Staffroom abmelden?
sign_out_explanation = Die Anwendungen, bei denen Sie sich in diesem Browser angemeldet haben, werden aufgefordert, Sie ebenfalls abzumelden.
stay_signed_in = Angemeldet bleiben
sign_out_unchecked = Dieser Browser ist nicht bei Staffroom angemeldet, und die Anfrage der Anwendung ließ sich nicht prüfen. Daher wurde keine andere Anwendung benachrichtigt: Melden Sie sich bei jeder selbst ab.
application_unknown = Die Anwendung, die Sie hierher geschickt hat, ist bei Staffroom nicht registriert. Informieren Sie die Stelle, die sie betreut.
application_bad_address = Die Anwendung, die Sie hierher geschickt hat, hat keine ihrer registrierten Weiterleitungsadressen angegeben. Informieren Sie die Stelle, die sie betreut.

## My account

account_wrong = Wenn hier etwas nicht stimmt, informieren Sie Ihre { office }.
language_of_browser = Wie in meinem Browser
language_own_hint = Für diese Seiten und die E-Mails, die wir Ihnen senden.
language_save = Sprache speichern
language_saved = Ihre Sprache ist gespeichert.
not_verified = Noch nicht bestätigt
no_start_date = Kein Anfangsdatum
no_end_date = Kein Enddatum
access_closes = Der Zugang endet { $ending }
link_expires = Der Link verfällt { $ending }
link_expired = Der Link verfiel { $ending }
scopes = Bereiche
whole_institution = Die ganze Einrichtung
later_terms = Spätere Zeiträume
sponsor = Ansprechperson
sponsor_unfit = Kann derzeit nicht als Ansprechperson handeln
feed = Datenquelle
invitation = Einladung
invitation_scheduled = Geplant
invitation_sending = Wird gesendet
invitation_sent = Gesendet
invitation_accepted = Angenommen
invitation_expired = Abgelaufen
invitation_failed = Fehlgeschlagen
invitation_bounced = Unzustellbar
invitation_none = Keine
last_signed_in = Letzte Anmeldung
signs_in_with = Anmeldung mit
signing_in = Anmeldung
linked = Verknüpft
not_linked_tag = Nicht verknüpft
link_one = <span>{ $provider } </span>Verknüpfen
unlink_one = Verknüpfung<span> mit { $provider }</span> aufheben
link_offer = Melden Sie sich mit Ihrem dortigen Konto an
link_needed = Ihre Rolle verlangt diese Anmeldung. Verknüpfen Sie das Konto daher vor dem Abmelden
on = An
off = Aus
not_set = Nicht eingerichtet
passwords_are_off = Passwörter sind für Ihre Rolle abgeschaltet
change_password = Passwort ändern
change_your_password = Ändern Sie Ihr Passwort
set_a_password = Ein Passwort festlegen
current_password = Jetziges Passwort
owner_needs_password = Sie haben die Eigentümerrolle und brauchen daher ein Passwort. Damit kommen Sie hinein, wenn Ihr Identitätsanbieter ausfällt.
password_ends_sessions = Sie bleiben hier angemeldet und werden überall sonst abgemeldet.
password_changed = Ihr Passwort ist geändert, und Sie sind überall sonst abgemeldet.
password_set = Ihr Passwort ist festgelegt, und Sie sind überall sonst abgemeldet.
sessions = Wo Sie angemeldet sind
browser_on = { $browser } auf { $system }
unknown_program = Unbekanntes Programm
session_since = Seit { $time }
this_browser = Dieser Browser
end_session = <span>Sitzung in { $browser } seit { $time } </span>Beenden
end_other_sessions = Überall sonst abmelden
session_ended = Diese Sitzung ist beendet.
other_sessions_ended = Sie sind überall sonst abgemeldet.
roles_allow = Was Ihre Rollen erlauben
other_permissions =
    { $count ->
        [one] { $count } Berechtigung in Ihren Anwendungen
       *[other] { $count } Berechtigungen in Ihren Anwendungen
    }
power_support = Dem Personal bei der Anmeldung helfen
power_view = Personal einsehen
power_change = Personal verwalten
power_roles = Rollen, Bereiche und Felder festlegen
power_audit = Das Protokoll lesen

## Showing that it is you

proof_required_of_all = Das ist für alle nötig, bevor es weitergeht.
proof_required_by_role = Eine Ihrer Rollen verlangt das, bevor es weitergeht.
proof_password_hint = Um sicherzugehen, dass Sie es sind.
proof_passkey_instead = Stattdessen Ihren Passkey verwenden
proof_first = Weisen Sie zuerst nach, dass Sie es sind.
proof_by_link = Link per E-Mail senden
proof_cannot = Wenn das nicht geht, bitten Sie Ihre { office }, Ihre Anmeldung zurückzusetzen.
proof_no_way = Sie haben keine Möglichkeit mehr, sich auszuweisen. <a>Fordern Sie ein Passwort an</a>.
proof_link_sent = Ein Link ist an Sie unterwegs. Öffnen Sie ihn in diesem Browser.
confirm_it_is_you = Bestätigen Sie, dass Sie es sind
proof_link_effect = Fünf Minuten lang kann dieser Browser dann ändern, wie sich <bdi>{ $name }</bdi> anmeldet.
confirm_and_continue = Bestätigen und fortfahren
proof_too_old = Ihr letzter Nachweis ist über fünf Minuten her. Fahren Sie zuerst mit { $providers } fort.
proof_not_by_link = Ein Link per E-Mail genügt bei Ihnen nicht als Nachweis. Gehen Sie zurück und nutzen Sie, was die Seite anbietet.

## The second factor

second_factor = Zweiter Faktor
authenticator_app = Authenticator-App
app_turned_off = App abgeschaltet
app_turned_off_why = Nach 100 falschen Codes funktionieren nur noch Ihre Wiederherstellungscodes. Wechseln Sie zu einer anderen App oder richten Sie dieselbe neu ein.
factor_needed_note = Ihr Konto braucht ihn
factor_offer = Ein Code von Ihrem Telefon, bei jeder Anmeldung
factor_is_passkey = Ihr Passkey ist Ihr zweiter Faktor
set_up_app = Eine App einrichten
move_app = Zu einer anderen App wechseln
remove = Entfernen
remove_it = Ja, entfernen
factor_set_up = Zweiten Faktor einrichten
factor_set_up_why = Zur Anmeldung ist dann zusätzlich ein Code aus einer Authenticator-App auf Ihrem Telefon nötig.
factor_or_passkey = Oder <a>fügen Sie einen Passkey hinzu</a>, der keine App braucht und vor Phishing sicher ist.
factor_move = Zu einer anderen Authenticator-App wechseln
factor_move_why = Ihre jetzige App und Ihre Wiederherstellungscodes funktionieren, bis die neue App eingerichtet ist.
factor_remove = Ihren zweiten Faktor entfernen
factor_remove_why = Zur Anmeldung ist dann kein Code mehr nötig.
factor_removed = Ihr zweiter Faktor ist entfernt.
factor_on = Ihr zweiter Faktor ist eingeschaltet
scan_heading = Scannen Sie den QR-Code
scan_how = Fügen Sie in einer Authenticator-App auf Ihrem Telefon ein Konto hinzu und richten Sie die Kamera hierauf.
scan_picture = QR-Code für Ihre Authenticator-App
scan_same_phone = Schon auf diesem Telefon? <a>Öffnen Sie dies in Ihrer Authenticator-App</a>.
scan_key = Wenn beides nicht geht, geben Sie diesen Schlüssel ein:
scan_code_hint = Die 6 Ziffern, die die App jetzt anzeigt.
scan_button = Einschalten
scan_wrong_code = Dieser Code stimmt nicht. Prüfen Sie die Uhrzeit Ihres Telefons und versuchen Sie den nächsten.
setup_not_started = Es wird gerade kein zweiter Faktor eingerichtet, oder es hat länger als 15 Minuten gedauert. Beginnen Sie von vorn.
no_second_factor = Sie haben keinen zweiten Faktor.
factor_must_stay = Ihr Konto braucht einen zweiten Faktor. Sie können Ihren ersetzen, aber nicht entfernen.
recovery_codes = Wiederherstellungscodes
codes_left = { $count } übrig
codes_get = Neue Codes erhalten
codes_get_heading = Neue Wiederherstellungscodes erhalten
codes_get_why = Ihre jetzigen funktionieren dann nicht mehr.
codes_new = Ihre neuen Wiederherstellungscodes
codes_keep = Wenn Sie Ihr Telefon verlieren, ersetzt jeder dieser Codes die App einmal. Drucken Sie sie aus oder speichern Sie sie in einem Passwortmanager. <strong>Sie werden nicht noch einmal angezeigt.</strong>
codes_kept = Ich habe sie gesichert

## Passkeys

passkey = Passkey
passkeys = Passkeys
passkeys_about = Ein Passkey meldet Sie mit Fingerabdruck, Gesicht, Displaysperre oder Sicherheitsschlüssel an. Er ist vor Phishing sicher.
passkey_added_at = Hinzugefügt am { $time }
passkey_added_needed = Hinzugefügt am { $time }. Sie brauchen ihn, bis Sie einen weiteren hinzufügen
rename_one = <span>{ $name } </span>Umbenennen
remove_one = <span>{ $name } </span>Entfernen
passkey_add = Passkey hinzufügen
passkey_add_why = Er meldet Sie mit Fingerabdruck, Gesicht, Displaysperre oder Sicherheitsschlüssel an. Ein Passwort allein genügt dann nicht mehr.
passkey_create_heading = Erstellen Sie Ihren Passkey
passkey_create_where = Ihr Browser fragt, wo er gespeichert werden soll. Er funktioniert nur auf <strong>{ $domain }</strong> und nicht mehr, wenn sich diese Adresse ändert.
passkey_name = Name
passkey_name_hint = Zur Unterscheidung von Ihren anderen, etwa Dienstlaptop.
passkey_create = Passkey erstellen
passkey_added = Ihr Passkey ist hinzugefügt.
passkey_rename = Benennen Sie Ihren Passkey um
passkey_renamed = Ihr Passkey ist umbenannt.
passkey_remove = Den Passkey „{ $name }“ entfernen
passkey_remove_why = Er meldet Sie dann nicht mehr an, und Sie werden überall sonst abgemeldet. Löschen Sie ihn auch von seinem Gerät.
passkey_removed = Der Passkey ist entfernt.
passkey_unsupported = Dieser Browser kann keine Passkeys verwenden. Versuchen Sie einen anderen.
passkey_on_device = Dieses Gerät hat schon einen Passkey für Ihr Konto.
passkey_cancelled = Es wurde kein Passkey verwendet. Der Vorgang wurde abgebrochen, oder dieses Gerät konnte es nicht. Sie können es erneut versuchen.
passkey_refused = Dieser Passkey wurde nicht akzeptiert. Versuchen Sie es erneut oder verwenden Sie einen anderen.
passkey_proof_too_old = Ihr letzter Nachweis ist über 15 Minuten her. Beginnen Sie von vorn.
passkey_too_slow = Das hat zu lange gedauert oder begann in einem anderen Browser. Versuchen Sie es erneut.
passkey_unknown = Dieser Passkey ist hier unbekannt. Vielleicht wurde er entfernt oder Ihre Anmeldung zurückgesetzt.
passkey_of_another = Dieser Passkey gehört jemand anderem. Verwenden Sie Ihren eigenen.
passkey_missing = Es wurde kein Passkey angegeben. Versuchen Sie es erneut.
passkey_must_stay = Eine Ihrer Rollen verlangt einen Passkey. Fügen Sie einen weiteren hinzu, bevor Sie diesen entfernen.
passkeys_too_many = Sie haben schon die Höchstzahl an Passkeys. Entfernen Sie zuerst einen.
passkey_taken = Dieser Passkey wird hier schon verwendet.

## A sponsor's list

guests_about = Der Zugang jeder Person endet nach ihrem letzten Tag, sofern Sie ihn nicht verlängern. Wir erinnern Sie vorher per E-Mail.
invite_a_guest = Gast einladen
invite_a_list = Liste einladen
sponsor_leaves = Ihr eigener letzter Tag ist der { $date }, und darüber hinaus können Sie keinen Zugang verlängern. Übergeben Sie die, die länger bleiben, oder <a>alle</a>.
requests_waiting =
    { $count ->
        [one] Wartet auf Genehmigung: { $count } Person.
       *[other] Warten auf Genehmigung: { $count } Personen.
    }
requests_declined =
    { $count ->
        [one] Nicht genehmigt: { $count } Person.
       *[other] Nicht genehmigt: { $count } Personen.
    }
see_your_requests = Ihre Anträge ansehen
name_or_email = Name oder E-Mail-Adresse
search = Suchen
clear = Zurücksetzen
guests_no_match = Keiner Ihrer Gäste passt
guests_search_hint = Geben Sie den Anfang eines Namens oder einer E-Mail-Adresse ein.
guests_none = Sie betreuen niemanden
guests_will_be_listed = Gäste, die Sie einladen, erscheinen hier.
guests_ask_to_sponsor = Um Ansprechperson für jemanden zu werden, wenden Sie sich an Ihre { office }.
some_of_people =
    { $total ->
        [one] { $count } von { $total } Person
       *[other] { $count } von { $total } Personen
    }
tick_one = { $name } auswählen
guest_last_day = Letzter Tag: <strong>{ $date }</strong>
no_last_day = keiner
today = Heute
tomorrow = Morgen
in_days =
    { $count ->
        [one] In { $count } Tag
       *[other] In { $count } Tagen
    }
back_on = Zurück am { $date }
next_term = Danach: { $term }
stage_starting = Beginnt später
stage_starts_on = Beginnt am { $date }
stage_invited = Eingeladen
stage_active = Aktiv
stage_between_terms = Zwischen Zeiträumen
stage_ended = Beendet
stage_suspended = Gesperrt
stage_bounced = Einladung unzustellbar
stage_expired = Einladung abgelaufen
renew_one = <span>Zugang von { $name } </span>Verlängern
bring_back_one = <span>{ $name } </span>Zurückholen
end_one = <span>Zugang von { $name } </span>Beenden
invite_one_again = <span>{ $name } </span>Erneut einladen
correct_one = Adresse<span> von { $name }</span> korrigieren
book_one = Späteren Zeitraum<span> für { $name }</span> buchen
hand_over_one = <span>{ $name } </span>Übergeben
with_those_ticked = Mit den Ausgewählten:
renew_ticked = <span>Zugang der Ausgewählten </span>Verlängern
end_ticked = <span>Zugang der Ausgewählten </span>Beenden
hand_over_ticked = <span>Ausgewählte </span>Übergeben
hand_over_everyone = Wenn Sie gehen, <a>übergeben Sie alle</a> an eine Kollegin oder einen Kollegen.
tick_someone = Wählen Sie mindestens eine Person aus.
tick_fewer = Wählen Sie höchstens { $most } Personen aus.

## Inviting guests

invite = Einladen
invite_about = Sie werden die Ansprechperson. Die E-Mail geht jetzt hinaus, oder am ersten Tag, wenn dieser noch bevorsteht. Wer schon einmal Gast war, behält sein Konto, wenn Sie denselben Namen und dieselbe Adresse angeben.
no_guest_roles = Für Gäste ist noch keine Rolle freigegeben. Wenden Sie sich an Ihre { office }.
only_one_name = Die Person hat nur einen Namen
email_hint = Hierhin gehen die Links, und damit meldet sich die Person an.
language_not_set = Nicht festgelegt
language_hint = Für die E-Mails und Seiten der Person. Sie kann die Sprache selbst ändern.
role_days =
    { $count ->
        [one] Bis zu { $count } Tag ab heute
       *[other] Bis zu { $count } Tage ab heute
    }
role_needs_approval = Genehmigung nötig
first_day_hint = Leer lassen, um jetzt zu beginnen.
first_day_later_hint = Nach dem jetzigen letzten Tag.
last_day_hint = Sie können später verlängern.
reason_for_approver = Für die genehmigende Person, falls eine Rolle das verlangt. Er wird im Verlauf des Gastes gespeichert.
book_later_term = Späteren Zeitraum buchen
book_about = Der letzte Tag ist der { $date }. Zwischen diesem und dem hier angegebenen ersten Tag besteht kein Zugang.
book = Buchen
guest_added = { $name } wurde hinzugefügt.
guest_returned = { $name } hat einen neuen Zeitraum, mit dem bisherigen Konto.
guest_booked = Für { $name } ist ein späterer Zeitraum gebucht.
guest_asked = Ihr Antrag für { $name } wartet auf Genehmigung. Wir senden Ihnen die Antwort per E-Mail.
guest_emailed_later = Die Person erhält am { $date } eine E-Mail und meldet sich an wie zuvor.
guest_emailed_now = Die Person erhält jetzt eine E-Mail und meldet sich an wie zuvor.
guest_invited_later = Die Einladung geht am { $date } hinaus.
guest_invited_now = Eine Einladung ist an { $email } unterwegs.
list_people = Personen
list_about = Alle erhalten dieselben Rollen und denselben Zeitraum. Bevor jemand eingeladen wird, sehen Sie, wie die Liste gelesen wurde.
list_hint = Ein Name und eine E-Mail-Adresse pro Zeile, bis zu 100. Sie können sie aus einer Tabelle oder einer E-Mail einfügen.
list_rest = Die übrigen stehen noch unten.
list_check = Liste prüfen
list_question =
    { $count ->
        [one] { $count } Person einladen?
       *[other] { $count } Personen einladen?
    }
list_bold = Nachnamen sind fett gedruckt.
list_needs_approval = Vor der Genehmigung erhält niemand eine E-Mail.
nothing_saved_yet = Noch ist nichts gespeichert.
list_ask = Genehmigung beantragen
list_invite = Alle einladen
list_change = Liste ändern
list_size = Fügen Sie zwischen 1 und { $most } Personen ein. Diese Liste hat { $count }.
list_twice = Diese Adresse steht zweimal in der Liste.
list_invited =
    { $count ->
        [one] Sie haben { $count } Person eingeladen.
       *[other] Sie haben { $count } Personen eingeladen.
    }
list_asked =
    { $count ->
        [one] Ihr Antrag für { $count } Person wartet auf Genehmigung. Wir senden Ihnen die Antwort per E-Mail.
       *[other] Ihr Antrag für { $count } Personen wartet auf Genehmigung. Wir senden Ihnen die Antwort per E-Mail.
    }
address_heading = Adresse von { $name } korrigieren
address_about = Die Einladung geht an die neue Adresse, und frühere Links funktionieren nicht mehr.
address_needs_approval = Die neue Adresse muss wie ein neuer Gast genehmigt werden. Bis dahin ändert sich nichts.
address_save = Adresse speichern
address_corrected = Die Adresse wurde korrigiert.
address_unchanged = Die Adresse ist unverändert, daher wurde nichts gesendet.
resend_title = { $name } erneut einladen
resend_question = <bdi>{ $name }</bdi> erneut einladen?
resend_about = Ein neuer Link geht an { $email }, und frühere Links funktionieren nicht mehr. Der letzte Tag bleibt unverändert.
resend_correct = Die letzte kam nicht an. Wenn die Adresse falsch ist, <a>korrigieren Sie sie</a>.
resend_have_corrected = Die letzte kam nicht an. Wenn die Adresse falsch ist, bitten Sie Ihre { office }, sie zu korrigieren.
resend_renew_first = Der Zugang ist beendet. <a>Verlängern Sie ihn</a> zuerst.
resend_nothing = Es gibt keine Einladung, die Sie senden können. Wenn die Person nicht hineinkommt, wenden Sie sich an Ihre { office }.

## Renewing, ending and handing over

renew_title = Zugang von { $names } verlängern
end_title = Zugang von { $names } beenden
hand_over_title = { $names } übergeben
renew_question =
    { $count ->
        [0] Es gibt keinen Zugang zu verlängern
        [1] Zugang von { $name } verlängern?
       *[other] Zugang von { $count } Personen verlängern?
    }
end_question =
    { $count ->
        [0] Es gibt keinen Zugang zu beenden
        [1] Zugang von { $name } beenden?
       *[other] Zugang von { $count } Personen beenden?
    }
hand_over_question =
    { $count ->
        [0] Es gibt niemanden zu übergeben
        [1] { $name } übergeben?
       *[other] { $count } Personen übergeben?
    }
renew = Verlängern
end_now = Zugang jetzt beenden
hand_over = Übergeben
last_day_now = Jetziger letzter Tag: { $date }.
renewable_until = Sie können bis zum { $date } verlängern.
left_as_they_are = Bleiben unverändert
left_why = Der Zugang ist schon beendet, oder nur die Verwaltung kann das tun.
new_last_day = Neuer letzter Tag
new_last_day_hint = Leer lassen, um so weit wie möglich zu verlängern.
end_about = Alle Sitzungen enden sofort. Nur Ihre { office } kann den Zugang wiederherstellen.
end_reason_hint = Wird im Verlauf gespeichert, den die Verwaltung lesen kann.
hand_over_about = Die Personen behalten ihre Zeiträume und verlassen Ihre Liste.
new_sponsor = E-Mail-Adresse der neuen Ansprechperson
new_sponsor_hint = Jemand aus dem Kollegium, der Gäste einladen darf. Wir teilen per E-Mail mit, für wen die Person nun zuständig ist.
renewed =
    { $count ->
        [1] Sie haben den Zugang von { $name } verlängert.
       *[other] Sie haben den Zugang von { $count } Personen verlängert.
    }
renewed_until =
    { $count ->
        [1] Sie haben den Zugang von { $name } bis zum { $date } verlängert.
       *[other] Sie haben den Zugang von { $count } Personen bis zum { $date } verlängert.
    }
ended =
    { $count ->
        [1] Der Zugang von { $name } ist beendet.
       *[other] Der Zugang von { $count } Personen ist beendet.
    }
handed_over =
    { $count ->
        [1] Sie haben { $name } übergeben. Die neue Ansprechperson erhält eine E-Mail.
       *[other] Sie haben { $count } Personen übergeben. Die neue Ansprechperson erhält eine E-Mail.
    }

## What a sponsor cannot do

may_not_invite = Keine Ihrer Rollen erlaubt es, Gäste einzuladen.
guest_cannot_sponsor = Ein Gast kann für niemanden Ansprechperson sein.
not_for_sponsors = Eine Ansprechperson kann das nicht ändern. Wenden Sie sich an Ihre { office }.
role_not_open = Eine dieser Rollen vergibt und verlängert die Verwaltung, nicht eine Ansprechperson.
cut_short = Die Verwaltung hat den letzten Tag dieser Person vorverlegt, daher kann nur sie ihn verlängern.
office_ends = Diese Person hat eine Rolle, die nur die Verwaltung beenden kann.
office_invites = Nur die Verwaltung kann diese Person einladen.
office_hands_over = Nur die Verwaltung kann dieser Person eine andere Ansprechperson geben.
office_books = Nur die Verwaltung kann dieser Person einen späteren Zeitraum geben. Wenden Sie sich an Ihre { office }.
office_reactivates = Diese Person hat jetzt keinen Zugang, und nur die Verwaltung kann ihn wiederherstellen.
office_corrects = Sie können nur die Adresse einer Person korrigieren, die Sie eingeladen haben und die nie angenommen hat. Wenden Sie sich an Ihre { office }.
enter_new_sponsor = Geben Sie die E-Mail-Adresse der neuen Ansprechperson ein.
unfit_new_sponsor = Geben Sie die Adresse einer Person an, die im selben Teil der Einrichtung Gäste einladen darf und so lange bleibt wie der Gast. Für alle anderen wenden Sie sich an Ihre { office }.
longer_than_new_guest = Diese Person hat länger Zugang, als Sie einem neuen Gast geben könnten. Wenden Sie sich an Ihre { office }.
must_be_invited_again = Der Zugang ist beendet, und die Rolle braucht eine Genehmigung. Daher ist eine neue Einladung nötig.
nothing_to_extend = Diese Person hat keinen letzten Tag, der sich verlängern ließe.
no_further_yet = Weiter lässt sich der Zugang noch nicht verlängern. { $why }
day_too_late = Wählen Sie spätestens den { $date }. { $why }
limit_next_term = Danach folgt der nächste Zeitraum.
limit_role_ends = Dann endet die Rolle, und nur die Verwaltung kann sie verlängern.
limit_days =
    { $count ->
        [one] Eine Ansprechperson kann diese Rollen für { $count } Tag ab heute vergeben.
       *[other] Eine Ansprechperson kann diese Rollen für { $count } Tage ab heute vergeben.
    }
limit_own_last_day = Ein Gast kann nicht über Ihren eigenen letzten Tag hinaus bleiben.
day_has_passed = Dieser Tag ist vorbei. Wählen Sie heute oder einen späteren Tag.
day_not_later = Der letzte Tag ist bereits der { $date }. Wählen Sie einen späteren.
first_day_has_passed = Dieser erste Tag ist vorbei. Prüfen Sie das Jahr, oder lassen Sie das Feld leer, um jetzt zu beginnen.
later_term_roles = Ein späterer Zeitraum hat die jetzigen Rollen der Person. Wählen Sie diese.
email_not_for_sponsors = Unter dieser Adresse können Sie niemanden einladen. Wenden Sie sich an Ihre { office }.
email_of_own_guest = Einer Ihrer Gäste hat diese Adresse. Verlängern Sie den Zugang, oder geben Sie für einen späteren Zeitraum denselben Namen und einen ersten Tag nach dem letzten an.
email_taken = Ein anderes Profil hat diese E-Mail-Adresse. Es kann einer gesperrten Person gehören.
is_suspended = Diese Person ist gesperrt. Sie muss zuerst reaktiviert werden.
already_suspended = Diese Person ist schon gesperrt.
access_not_started = Der Zugang dieser Person hat noch nicht begonnen. Damit er jetzt beginnt, muss der erste Tag geändert werden.
already_confirmed = Diese Person hat ihre Einladung schon angenommen und ihre E-Mail-Adresse bestätigt.
is_erased = Dieses Profil wurde gelöscht und lässt sich nie mehr ändern. Legen Sie die Person neu an.

## Requests and approvals

your_requests = Ihre Anträge
requests_none = Es wartet keiner. Genehmigte Personen stehen bei Ihren Gästen.
request_refused = Abgelehnt
request_lapsed = Nicht beantwortet
request_waiting = Wartet
request_reason = Grund: „{ $reason }“
request_awaits = Zu genehmigen von: { $roles }
withdraw_ticked = Ausgewählte zurückziehen
withdrawn = Ihre Auswahl wurde zurückgezogen.
withdrawn_late = Ein ausgewählter Antrag war schon genehmigt oder entfernt. Die übrigen wurden zurückgezogen.
request_needs_reason = Geben Sie einen Grund an, da dieser Gast genehmigt werden muss.
requests_too_many = Höchstens { $most } Ihrer Anträge können gleichzeitig warten. Ziehen Sie einige zurück oder warten Sie auf Antworten.
kind_new = Neuer Gast
kind_return = Wiederkehrender Gast
kind_later_term = Späterer Zeitraum
kind_address = Korrigierte Adresse
request_terms = { $roles }: { $dates }
request_terms_unscoped = { $roles }, in keinem bestimmten Bereich: { $dates }
request_terms_scoped = { $roles }, im Bereich { $scopes }: { $dates }
approvals_about = Ansprechpersonen beantragen Zugang für diese Gäste. Ein Antrag verfällt nach 14 Tagen.
approvals_asks =
    { $count ->
        [1] <bdi>{ $sponsor }</bdi> beantragt Zugang für <bdi>{ $name }</bdi>
       *[other] <bdi>{ $sponsor }</bdi> beantragt Zugang für { $count } Personen
    }
approvals_form = Den Antrag für { $names } beantworten
your_reason = Ihr Grund
your_reason_hint = Wenn Sie genehmigen, wird er im Verlauf gespeichert. Wenn Sie ablehnen, sieht ihn die Ansprechperson.
approve = Genehmigen
refuse = Ablehnen
approvals_for_another = Dies wartet auf jemand anderen mit der Rolle { $roles }. Wenn niemand antworten kann, geben Sie diese Rolle einer Person, deren Bereiche den Gast abdecken, oder <a>legen Sie ihn selbst an</a>.
nothing_waiting = Es wartet nichts auf Sie
approvals_none = Wir schreiben Ihnen, sobald es einen Antrag gibt, über den Sie entscheiden können.
choose_verdict = Wählen Sie „Genehmigen“ oder „Ablehnen“.
requests_gone =
    { $count ->
        [one] { $count } Antrag wurde von jemand anderem entschieden, zurückgezogen oder geändert, während diese Seite offen war.
       *[other] { $count } Anträge wurden von jemand anderem entschieden, zurückgezogen oder geändert, während diese Seite offen war.
    }
request_outdated = Die Ansprechperson könnte das jetzt nicht mehr tun: Deren Rechte, die Termine oder der Gast haben sich geändert. Lehnen Sie ab, dann kann sie einen neuen Antrag stellen.
refused =
    { $count ->
        [1] Sie haben den Antrag für { $name } abgelehnt. Die Ansprechperson wird informiert.
       *[other] Sie haben den Antrag für { $count } Personen abgelehnt. Die Ansprechperson wird informiert.
    }
approved =
    { $count ->
        [1] Sie haben den Antrag für { $name } genehmigt. Die Ansprechperson wird informiert.
       *[other] Sie haben den Antrag für { $count } Personen genehmigt. Die Ansprechperson wird informiert.
    }
approved_in_part =
    { $count ->
        [1] Sie haben den Antrag für { $name } genehmigt. Jemand mit einer anderen Rolle muss ebenfalls genehmigen.
       *[other] Sie haben den Antrag für { $count } Personen genehmigt. Jemand mit einer anderen Rolle muss ebenfalls genehmigen.
    }

## A reviewer's pages

reviews_heading = Zugangsüberprüfungen
reviews_about = Eine Überprüfung fragt jemanden, ob jede Person ihren Zugang behalten soll, und hält die Antwort fest.
reviews_none = Noch keine Überprüfungen
reviews_none_about = Wir schreiben Ihnen, sobald eine auf Ihre Antwort wartet.
reviews_count =
    { $count ->
        [one] { $count } Überprüfung
       *[other] { $count } Überprüfungen
    }
reviews_count_here =
    { $count ->
        [one] { $count } Überprüfung auf dieser Seite
       *[other] { $count } Überprüfungen auf dieser Seite
    }
reviews_name = Überprüfung
reviews_status = Status
reviews_due = Frist
reviews_answered = Beantwortet
reviews_started = Begonnen am { $time }
reviews_repeats = Wiederholung am { $date }
reviews_progress = { $count } von { $total }
reviews_yours =
    { $count ->
        [one] Für { $count } Person antworten
       *[other] Für { $count } Personen antworten
    }
reviews_see = Überprüfung ansehen
review_is_open = Offen
review_is_waiting = Wartet auf Entscheidung
review_is_ending = Wird abgeschlossen
review_is_closed = Abgeschlossen
review_title = Überprüfung: { $name }
review_heading = Überprüfung: <bdi>{ $name }</bdi>
review_question =
    { $count ->
        [1] Soll diese Person ihren Zugang behalten?
       *[other] Sollen diese { $count } Personen ihren Zugang behalten?
    }
review_due = Antworten Sie bis zum { $date }.
review_was_due = Die Frist war der { $date }.
review_later = Sie können einige für später lassen.
review_more = Die nächsten erscheinen, wenn Sie diese { $count } speichern.
review_closed = Diese Überprüfung ist abgeschlossen
review_closed_about = Sie nimmt keine Antworten mehr an.
review_none = Wir schreiben Ihnen, wenn sich das ändert.
review_roles_lost = Die Person hat inzwischen { $roles } verloren, was „Behalten“ nicht zurückgibt.
review_roles_since =
    { $count ->
        [one] Ihre Antwort gilt nicht für { $count } Rolle, die seit Beginn dieser Überprüfung vergeben wurde.
       *[other] Ihre Antwort gilt nicht für { $count } Rollen, die seit Beginn dieser Überprüfung vergeben wurden.
    }
review_access = Zugang: { $dates }
review_last_sign_in = Letzte Anmeldung: { $time }
review_never_signed_in = Letzte Anmeldung: nie
review_answer_for = Antwort für { $name }
review_roles_to_remove = Rollen, die { $name } entzogen werden
review_keep = Behalten
review_remove_role = Rolle entziehen
review_end = Beenden
review_reason_hint = Wird im Verlauf jeder Person gespeichert, für die Sie jetzt antworten.
review_effect = Ihre Antworten wirken sofort, und nur die Verwaltung kann sie rückgängig machen.
review_save = Meine Antworten speichern
review_saved =
    { $count ->
        [one] Ihre Antwort für { $count } Person wurde gespeichert und ist wirksam.
       *[other] Ihre Antworten für { $count } Personen wurden gespeichert und sind wirksam.
    }
review_choose = Wählen Sie für mindestens eine Person eine Antwort.
review_overtaken = Einige Antworten wurden nicht gespeichert. Während diese Seite offen war, wurden diese Zeilen entschieden oder weitergegeben, oder die Überprüfung wurde abgeschlossen.
review_choose_role = Wählen Sie die Rolle, die entzogen wird.
review_shown_roles_only = Wählen Sie nur unter den Rollen, die diese Zeile zeigt.
review_last_role = Die letzte Rolle kann nicht entzogen werden. Wählen Sie stattdessen „Beenden“.
review_only_takes = Eine Überprüfung nimmt nur weg, und hierdurch erhielte die Person eine Rolle oder Zeit, die sie nicht hat. Wählen Sie stattdessen „Beenden“.

## Every mail

mail_hello = Guten Tag { $name },
mail_hello_marked = Guten Tag <bdi>{ $name }</bdi>,
mail_button = { $label }:
mail_copy_address = Oder kopieren Sie diese Adresse in Ihren Browser:
mail_more = Und { $count } weitere.
mail_last_day = Ihr letzter Zugangstag ist der { $date }.
mail_access_ends = Ihr Zugang endet { $ending }.
mail_unexpected_tell = Wenn Sie das nicht erwartet haben, informieren Sie sofort Ihre { office }.
mail_unexpected_ignore = Wenn Sie diese Nachricht nicht erwartet haben, können Sie sie ignorieren.
mail_reminder = Erinnerung: { $subject }

## Mails with a link

invitation_subject = Richten Sie Ihr Mitarbeiterkonto ein ({ $institution })
invitation_made = { $institution } hat ein Mitarbeiterkonto für Sie angelegt.
invitation_added_by = Sie wurden von { $name } ({ $email }) hinzugefügt.
invitation_added_by_key = Sie wurden automatisch hinzugefügt, durch „{ $key }“.
invitation_privacy = So verwenden wir Ihre Daten: { $url }
invitation_by_password = Wählen Sie ein Passwort, um es zu nutzen. Sie melden sich künftig als { $email } an.
invitation_by_either = Um es zu nutzen, fahren Sie mit Ihrem Konto bei { $providers } fort, oder wählen Sie ein Passwort für { $email }.
invitation_by_provider = Um es zu nutzen, fahren Sie mit Ihrem Konto bei { $providers } fort.
invitation_unused = Sie haben Ihre Einladung noch nicht genutzt, und sie läuft bald ab.
invitation_again_subject = Richten Sie Ihre Anmeldung neu ein ({ $institution })
invitation_again = Die Anmeldung Ihres Mitarbeiterkontos ({ $institution }) wurde zurückgesetzt.
link_works_once = Der Link funktioniert einmal und verfällt { $ending }.
link_then_open = Öffnen Sie ihn danach, um einen neuen anzufordern.
link_then_ask = Bitten Sie danach Ihre { office } um einen neuen.
verification_subject = Bestätigen Sie Ihre E-Mail-Adresse ({ $institution })
verification_ask = Bitte bestätigen Sie, dass { $email } die Adresse Ihres Mitarbeiterkontos ({ $institution }) ist.
verification_takes_password = Sie werden nach Ihrem Passwort gefragt.
verification_takes_new_password = Sie werden gebeten, ein Passwort zu wählen.
verification_takes_proof = Sie werden gebeten, sich auszuweisen.
verification_takes_provider = Sie werden gebeten, sich mit { $providers } anzumelden.
reset_subject = Setzen Sie Ihr Passwort zurück ({ $institution })
reset_asked = Jemand hat darum gebeten, das Passwort Ihres Mitarbeiterkontos ({ $institution }) zurückzusetzen.
reset_not_you = Wenn Sie das nicht waren, können Sie diese Nachricht ignorieren: Ihr Passwort bleibt unverändert.
proof_subject = Bestätigen Sie, dass Sie es sind ({ $institution })
proof_asked = Jemand, der in Ihrem Mitarbeiterkonto ({ $institution }) angemeldet ist, möchte ändern, wie Sie sich anmelden.
proof_same_browser = Öffnen Sie ihn im selben Browser. Der Link funktioniert einmal und verfällt { $ending }.
proof_not_you = Wenn Sie das nicht waren, melden Sie sich unter „Mein Konto“ überall sonst ab und informieren Sie Ihre { office }.
no_link_subject = Ihre Anmeldung ({ $institution })
no_link_asked = Jemand hat um Hilfe bei der Anmeldung an Ihrem Mitarbeiterkonto ({ $institution }) gebeten.
no_link_ask_sponsor = Sie haben Ihre Einladung nicht angenommen, und wir können selbst keine weitere senden. Verwenden Sie deren Link, falls er noch gilt. Andernfalls bitten Sie Ihre Ansprechperson, { $sponsor }, um eine neue.
no_link_ask_office = Sie haben Ihre Einladung nicht angenommen, und wir können selbst keine weitere senden. Verwenden Sie deren Link, falls er noch gilt. Andernfalls bitten Sie Ihre { office } um eine neue.
no_link_unverified = Diese Adresse ist nicht bestätigt, daher können wir keinen Link zum Zurücksetzen dorthin senden. Bitten Sie Ihre { office } um Hilfe.
no_link_not_linked = Ihr Konto muss { $providers } verwenden und ist damit noch nicht verknüpft. Versuchen Sie es auf der Anmeldeseite. Wenn das nicht klappt, bitten Sie Ihre { office }, Ihre Anmeldung zurückzusetzen.
no_link_uses_provider = Sie melden sich mit { $providers } an, daher gibt es hier kein Passwort zum Zurücksetzen. Wählen Sie das auf der Anmeldeseite. Wenn es nicht klappt, wenden Sie sich an Ihre { office }.
no_link_not_you = Wenn Sie das nicht waren, können Sie diese Nachricht ignorieren.

## Mails about someone's own sign-in

sign_in_reset_subject = Ihre Anmeldung wurde zurückgesetzt ({ $institution })
sign_in_reset = Die Anmeldung Ihres Mitarbeiterkontos ({ $institution }) wurde am { $time } durch { $by } zurückgesetzt. Ihr bisheriges Passwort, verknüpfte Konten und zweite Faktoren funktionieren nicht mehr.
by_operator = den Betreiber von Staffroom
by_program = das Programm mit dem API-Schlüssel „{ $key }“
sign_in_reset_still_yours = Das Konto gehört weiterhin Ihnen.
security_subject = { $what } ({ $institution })
security_when = { $what }. Das geschah am { $time } in Ihrem Mitarbeiterkonto ({ $institution }).
security_not_you = Wenn Sie das nicht waren, bitten Sie sofort Ihre { office }, Ihre Anmeldung zurückzusetzen.
security_password = Ihr Passwort wurde geändert
security_signed_out = Überall, wo Sie sonst angemeldet waren, wurden Sie abgemeldet.
security_factor_set = Ein zweiter Faktor wurde eingerichtet
security_factor_set_so = Zur Anmeldung ist jetzt ein Code aus dieser Authenticator-App nötig. Eine frühere App und frühere Wiederherstellungscodes funktionieren nicht mehr.
security_factor_removed = Ihr zweiter Faktor wurde entfernt
security_factor_removed_so = Zur Anmeldung ist kein Code mehr nötig.
security_passkey_added = Ein Passkey wurde hinzugefügt
security_passkey_added_so = Wer ihn entsperren kann, kann sich in Ihrem Namen anmelden. Ein Passwort allein genügt nicht mehr.
security_passkey_removed = Ein Passkey wurde entfernt
security_codes_replaced = Ihre Wiederherstellungscodes wurden ersetzt
security_codes_replaced_so = Die früheren funktionieren nicht mehr.
security_code_used = Ein Wiederherstellungscode wurde verwendet
security_code_used_so =
    { $count ->
        [one] Sie haben noch { $count } Code.
       *[other] Sie haben noch { $count } Codes.
    }
security_wrong_codes = Fünf falsche Codes wurden eingegeben
security_wrong_codes_so = Jeder folgte auf Ihr richtiges Passwort. Wenn Sie das nicht waren, kennt jemand dieses Passwort: Ändern Sie es jetzt.
security_app_off = Ihre Authenticator-App wurde abgeschaltet
security_app_off_so = Nach Ihrem richtigen Passwort wurden hundert falsche Codes in Folge eingegeben. Melden Sie sich mit einem Wiederherstellungscode an, ändern Sie Ihr Passwort und richten Sie die App neu ein.
security_linked = Ihr { $provider }-Konto wurde verknüpft
security_linked_so = Sie können sich jetzt mit { $provider } anmelden.
security_linked_as = Sie können sich jetzt mit { $provider } anmelden, als „{ $label }“.
security_unlinked = Die Verknüpfung mit Ihrem { $provider }-Konto wurde aufgehoben
security_unlinked_so = Sie können sich nicht mehr mit { $provider } anmelden und wurden überall sonst abgemeldet.
address_changed_subject = Die E-Mail-Adresse Ihres Kontos hat sich geändert ({ $institution })
address_changed = Ihr Mitarbeiterkonto ({ $institution }) hat jetzt eine andere E-Mail-Adresse. Mit dieser hier können Sie sich nicht mehr anmelden.

## Mails about access starting and ending

started_subject = Ihr Zugang hat begonnen ({ $institution })
started_with_password = Ihr Mitarbeiterkonto ({ $institution }) ist jetzt aktiv. Melden Sie sich mit Ihrem vorhandenen Passwort an.
started_as_before = Ihr Mitarbeiterkonto ({ $institution }) ist jetzt aktiv. Melden Sie sich an wie zuvor.
extended_subject = Ihr Zugang wurde verlängert ({ $institution })
extended = Ihre Ansprechperson hat Ihr Mitarbeiterkonto ({ $institution }) verlängert. Melden Sie sich an wie zuvor.
ending_subject = Ihr Zugang endet am { $date } ({ $institution })
ending_for_good = Danach können Sie sich nicht mehr an Ihrem Mitarbeiterkonto ({ $institution }) anmelden.
ending_until_next = Danach können Sie sich nicht mehr an Ihrem Mitarbeiterkonto ({ $institution }) anmelden, bis Ihr nächster Zeitraum am { $date } beginnt.
ending_ask_sponsor = Wenn Sie mehr Zeit brauchen, bitten Sie Ihre Ansprechperson, { $sponsor }, das Datum zu ändern. Andernfalls ist nichts zu tun.
ending_ask_office = Wenn Sie mehr Zeit brauchen, bitten Sie Ihre { office }, das Datum zu ändern. Andernfalls ist nichts zu tun.
roles_ending_subject =
    { $count ->
        [one] Eine Ihrer Rollen endet bald ({ $institution }): { $roles }
       *[other] Einige Ihrer Rollen enden bald ({ $institution }): { $roles }
    }
roles_ending =
    { $count ->
        [one] Eine Ihrer Rollen endet { $ending }: { $roles }. Anmelden können Sie sich danach weiterhin.
       *[other] Einige Ihrer Rollen enden { $ending }: { $roles }. Anmelden können Sie sich danach weiterhin.
    }
unused_subject = Melden Sie sich bis zum { $date } an, um Ihr Konto zu behalten ({ $institution })
unused_warning = { $institution } sperrt Mitarbeiterkonten, die nicht genutzt werden. Ihres wird gesperrt, wenn Sie sich nicht bis zum Ablauf des { $date } ({ $zone }) anmelden.
unused_once = Eine einzige Anmeldung genügt.
unused_not_set_up = Sie haben Ihr Konto noch nicht eingerichtet. Verwenden Sie den Link in Ihrer Einladung, oder bitten Sie Ihre { office } um einen neuen.
unused_nothing_deleted = Nichts wird gelöscht, und Ihre { office } kann ein gesperrtes Konto wieder aktivieren.

## Mails to sponsors, and to whoever set a date

digest_subject =
    { $count ->
        [one] Der Zugang von { $count } Person endet bald ({ $institution })
       *[other] Der Zugang von { $count } Personen endet bald ({ $institution })
    }
digest_roles_subject =
    { $count ->
        [one] Für { $count } Person endet bald eine Rolle ({ $institution })
       *[other] Für { $count } Personen endet bald eine Rolle ({ $institution })
    }
digest_roles = Sie haben jeder Rolle unten einen letzten Tag gegeben, der nun höchstens eine Woche entfernt ist. Um eine zu behalten, ändern Sie diesen Tag im Profil der Person.
digest_renewable = Sie sind Ansprechperson der folgenden Personen. Wenn Sie nicht verlängern, endet deren Zugang am genannten Tag.
digest_fixed = Sie sind Ansprechperson der folgenden Personen, können aber derzeit nicht verlängern. Deren Zugang endet am genannten Tag. Wenn sie länger brauchen, wenden Sie sich an Ihre { office }.
digest_see_guests = Ihre Gäste ansehen
digest_renew_or_end = Zugang verlängern oder beenden
digest_role_not_needed = Wenn sie die Rolle nicht mehr brauchen, ist nichts zu tun.
digest_access_not_needed = Wenn sie keinen Zugang mehr brauchen, ist nichts zu tun.
digest_dates = Sie haben die folgenden Termine festgelegt, und jeder ist nun höchstens eine Woche entfernt.
digest_see_ending = Ansehen, wessen Zugang bald endet
digest_see_ending_at = Ansehen, wessen Zugang bald endet: { $url }
digest_to_keep = Damit ein Zugang bestehen bleibt, ändern Sie den letzten Tag. Andernfalls ist nichts zu tun: Er endet pünktlich.
digest_last_day = Letzter Tag { $date }:
digest_ends = Endet { $ending }:
news_approved_subject =
    { $count ->
        [one] { $count } Gast wurde genehmigt ({ $institution })
       *[other] { $count } Gäste wurden genehmigt ({ $institution })
    }
news_declined_subject =
    { $count ->
        [one] { $count } Gast wurde nicht genehmigt ({ $institution })
       *[other] { $count } Gäste wurden nicht genehmigt ({ $institution })
    }
news_passed_subject =
    { $count ->
        [one] Sie sind jetzt Ansprechperson für { $count } Person ({ $institution })
       *[other] Sie sind jetzt Ansprechperson für { $count } Personen ({ $institution })
    }
news_passed = Sie sind jetzt für diese Gäste zuständig. Der Zugang endet jeweils nach dem letzten Tag, sofern Sie ihn nicht verlängern:
news_passed_fixed = Sie sind jetzt für diese Gäste zuständig. Wenn jemand länger Zugang braucht, wenden Sie sich an Ihre { office }:
news_approved = Diese wurden genehmigt und erhalten eine E-Mail, wenn ihr Zugang beginnt:
news_declined = Diese wurden nicht genehmigt. Sie können einen neuen Antrag stellen:
news_guest = { $person }, letzter Tag { $date }
news_lapsed = { $person }: Niemand hat rechtzeitig geantwortet
news_refused = { $person }: abgelehnt
news_refused_because = { $person }: abgelehnt, mit dem Grund „{ $reason }“

## Mails to approvers and reviewers

asked_subject =
    { $count ->
        [one] { $count } Gast genehmigen oder ablehnen ({ $institution })
       *[other] { $count } Gäste genehmigen oder ablehnen ({ $institution })
    }
asked_by = { $sponsor } ({ $email }) beantragt Zugang für:
asked_address = { $email }, eine korrigierte Adresse
asked_between = { $person }, als { $roles } vom { $from } bis zum { $until }
asked_until = { $person }, als { $roles } bis zum { $until }
asked_open = { $person }, als { $roles }
asked_reason = Grund: „{ $reason }“
asked_button = Entscheiden
asked_lapses = Ohne Genehmigung geschieht nichts. Ein Antrag verfällt nach 14 Tagen.
review_subject =
    { $count ->
        [one] Überprüfen Sie den Zugang von { $count } Person ({ $institution })
       *[other] Überprüfen Sie den Zugang von { $count } Personen ({ $institution })
    }
review_reminder_subject =
    { $count ->
        [one] Erinnerung: Überprüfen Sie den Zugang von { $count } Person ({ $institution })
       *[other] Erinnerung: Überprüfen Sie den Zugang von { $count } Personen ({ $institution })
    }
review_asks =
    { $count ->
        [one] Die Überprüfung „{ $name }“ fragt Sie, ob { $count } Person ihren Zugang behalten soll. Bitte antworten Sie bis zum { $date }.
       *[other] Die Überprüfung „{ $name }“ fragt Sie, ob { $count } Personen ihren Zugang behalten sollen. Bitte antworten Sie bis zum { $date }.
    }
review_button = Zugang überprüfen
review_unanswered_kept = Für wen Sie nicht antworten, der behält seinen Zugang, und es wird vermerkt, dass niemand geprüft hat.
review_unanswered_ended = Für wen Sie nicht antworten, der kann seinen Zugang verlieren.
