### Written by a language model. No native speaker has checked it. en.ftl has the notes.

## Shared words

office = service RH ou informatique
either = { $one } ou { $other }
some_and_more =
    { $count ->
        [one] { $named } et { $count } autre
       *[other] { $named } et { $count } autres
    }
about_someone = { $name } : { $why }
quoted = « { $text } »
people =
    { $count ->
        [one] { $count } personne
       *[other] { $count } personnes
    }

## Numbers and dates

thousands = { $high } { $low }
month =
    { $number ->
        [1] janvier
        [2] février
        [3] mars
        [4] avril
        [5] mai
        [6] juin
        [7] juillet
        [8] août
        [9] septembre
        [10] octobre
        [11] novembre
       *[12] décembre
    }
short_month =
    { $number ->
        [1] janv.
        [2] févr.
        [3] mars
        [4] avr.
        [5] mai
        [6] juin
        [7] juil.
        [8] août
        [9] sept.
        [10] oct.
        [11] nov.
       *[12] déc.
    }
date =
    { $number ->
        [1] 1er { $month } { $year }
       *[other] { $number } { $month } { $year }
    }
short_date =
    { $number ->
        [1] 1er { $month } { $year }
       *[other] { $number } { $month } { $year }
    }
day_and_month =
    { $number ->
        [1] 1er { $month }
       *[other] { $number } { $month }
    }
date_and_time = { $date } à { $time }
as_the_day_starts = { $date }, en début de journée
start_of_day = { $date }, 00:00
ending_with_day = le { $date } en fin de journée
ending_at_time = le { $time }
term_between = Du { $from } au { $until }
term_from = À partir du { $from }
term_until = Jusqu’au { $until }
term_open = Sans dates
role_until = { $role } jusqu’au { $date }

## Around every page

skip_to_content = Aller au contenu
main_menu = Menu principal
account_menu = Compte
breadcrumb = Fil d’Ariane
pages = Pages
first_page = Première page
previous_page = Page précédente
next_page = Page suivante
my_account = Mon compte
sign_in = Se connecter
sign_out = Déconnexion
section_staff = Personnel
section_timeline = Calendrier
section_guests = Mes invités
section_approvals = Approbations
section_reviews = Revues
section_settings = Paramètres
language = Langue
for_help = Pour obtenir de l’aide : { $contact }
privacy = Confidentialité
accessibility = Accessibilité
done = C’est fait

## Forms

there_is_a_problem = Il y a un problème
error_mark = Erreur :
optional = (facultatif)
save = Enregistrer
cancel = Annuler
go_on = Continuer
go_back = Revenir en arrière
go_to_start = Aller à la page d’accueil
saved_now = Valeur enregistrée :
saved_ticked = cochée
saved_unticked = non cochée
saved_nothing = aucune
show_password = Afficher le mot de passe
copy = Copier
copied = Copié
not_copied = Non copié
email_address = Adresse e-mail
password = Mot de passe
first_name = Prénom
last_name = Nom
first_day = Premier jour
last_day = Dernier jour
roles = Rôles
reason = Motif
answer = Réponse

## A form that was kept while its sender signed in again

unsent_heading =
    { $count ->
        [0] Aucun formulaire en attente
        [one] Votre formulaire n’a pas été envoyé
       *[other] Vos formulaires n’ont pas été envoyés
    }
unsent_why = Vous avez d’abord dû vous reconnecter. Rien n’est encore enregistré, et votre saisie est conservée.
unsent_send = L’envoyer maintenant
unsent_discard = L’abandonner
unsent_none = Un formulaire est conservé une heure. Si vous n’avez ni envoyé ni abandonné le vôtre dans ce délai, veuillez le remplir à nouveau.
unsent_kept = Votre session avait expiré, votre formulaire n’est donc pas encore enregistré. Reconnectez-vous pour envoyer votre saisie.
unsent_lost = Votre session avait expiré, rien n’a donc été enregistré. Connectez-vous, puis recommencez.
unsent_lost_to_setup = Votre formulaire n’a pas été enregistré. Recommencez après cette étape.

## Pages that say what went wrong

problem_sent_before = Ce formulaire a déjà été envoyé
problem_forbidden = Vous ne pouvez pas faire cela
problem_not_found = Introuvable
problem_dead_link = Ce lien ne fonctionne plus
problem_ours = Un problème est survenu de notre côté
problem_other = Cela n’a pas fonctionné
problem_keeps_happening = Si le problème persiste, prévenez votre { office }.
dead_reset = L’ouvrir n’a pas modifié votre mot de passe. Demandez un nouveau lien et utilisez le dernier reçu.
dead_reset_button = Demander un nouveau lien
dead_verification = Votre adresse est peut-être déjà vérifiée. Sinon, connectez-vous pour recevoir un nouveau lien.
dead_verification_button = Contrôler mon adresse
dead_proof = Reprenez ce que vous faisiez et choisissez à nouveau « M’envoyer un lien ». Ouvrez le nouveau lien dans ce navigateur.
dead_proof_button = Aller à Mon compte
dead_invitation = Si vous avez déjà configuré votre compte, connectez-vous. Sinon, cherchez un e-mail plus récent de notre part. Si votre accès a commencé, vous pouvez aussi <a>demander de l’aide par e-mail</a>.
otherwise_ask = Sinon, adressez-vous à votre { office }.

## Refusals that anyone can meet

unavailable = Staffroom n’a pas pu terminer cette opération. Réessayez dans un instant.
not_found =
    { $what ->
        [page] Cette page n’existe pas.
       *[other] Cet élément n’existe pas, ou ne vous est plus accessible.
    }
too_large = La requête dépasse la limite ({ $limit }).
wrong_method = Cette adresse n’accepte pas cette méthode.
cross_site = Cette requête venait d’un autre site, elle a donc été refusée.
form_broken = Le formulaire est trop volumineux, ou n’est pas arrivé en entier.
form_not_utf8 = Le formulaire ou la requête n’est pas en UTF-8.
form_stale = Quelqu’un a modifié ceci depuis que vous avez ouvert la page, rien n’a donc été enregistré. Vérifiez la valeur enregistrée avant de réessayer.
form_sent_before = Vous avez déjà envoyé ce formulaire, il n’a donc pas été traité à nouveau. Pour recommencer, rouvrez sa page.
not_signed_in = Aucune session n’est ouverte, ou votre session a pris fin.
dead_link = Ce lien a expiré, a déjà servi ou a été remplacé par un plus récent.
may_not_manage = Aucun de vos rôles ne permet de gérer le personnel.

## What is wrong with an answer

enter_first_name = Saisissez un prénom.
enter_last_name = Saisissez un nom.
enter_name_for_it = Donnez-lui un nom.
one_name_only = Laissez le nom vide pour une personne qui n’a qu’un seul nom.
too_long = Utilisez au plus { $most } caractères. Ce texte en compte { $length }.
control_character = Supprimez le caractère de contrôle U+{ $code }.
enter_email = Saisissez une adresse e-mail.
enter_own_email = Saisissez votre adresse e-mail.
email_only_one = Saisissez une seule adresse e-mail.
email_no_at = Saisissez une adresse comme nom@uni.example : il manque le @.
email_bad_domain = Saisissez une adresse comme nom@uni.example : ce qui suit le @ n’est pas un nom de domaine.
email_bad_mailbox = Saisissez une adresse comme nom@uni.example : ce qui précède le @ n’est pas valide.
email_not_ascii = Ce qui précède le @ doit être en ASCII, sans accents : le service de messagerie ne peut pas écrire aux autres adresses.
email_too_long = Une adresse e-mail compte au plus { $most } caractères.
choose_one_of = Choisissez parmi : { $choices }.
choose_a_role = Choisissez au moins un rôle.
role_unknown = Le rôle { $name } n’existe pas.
role_retiring = Le rôle { $role } est en cours de suppression.
give_last_day = Indiquez un dernier jour.
dates_backwards = L’accès doit commencer avant de finir : le dernier jour ne peut pas précéder le premier.
not_a_bound = { $typed } n’est ni une date comme 2031-09-15, ni un instant avec son décalage comme 2031-09-15T09:00:00Z.
not_a_date = { $typed } n’est pas une date au format année-mois-jour, comme 2031-09-15.
no_such_day = Le jour { $typed } n’existe pas.
year_too_early = L’année { $year } est antérieure à 1900.
bad_cursor = Cette position n’appartient pas à cette liste. Repartez de la première page.
enter_password = Saisissez un mot de passe.
password_too_short = Utilisez au moins { $least } caractères. Ce mot de passe en compte { $length }.
password_personal = Il s’agit surtout de votre nom ou de votre adresse, que d’autres connaissent. Essayez quelques mots sans rapport entre eux.
password_common = Ce mot de passe est trop courant ou trop facile à deviner. Essayez quelques mots sans rapport entre eux.
password_wrong = Ce n’est pas votre mot de passe.

## Signing in

sign_in_for = Pour continuer vers <strong>{ $name }</strong>.
continue_with = Continuer avec { $provider }
or_use_password = ou utilisez un mot de passe
or = ou
forgotten_password_link = Mot de passe oublié ?
use_a_passkey = Utiliser une clé d’accès
use_your_passkey = Utiliser votre clé d’accès
new_here = Première visite ? Suivez le lien de votre e-mail d’invitation pour configurer votre compte.
enter_your_code = Saisissez votre code
code = Code
code_hint = Les 6 chiffres de votre application d’authentification, ou l’un de vos codes de secours.
passkey_to_finish = Votre compte l’exige pour terminer la connexion.
lost_phone = Vous avez perdu votre téléphone et vos codes de secours ? Demandez à votre { office } de réinitialiser votre connexion.
lost_passkey = Vous avez perdu votre clé d’accès ? Demandez à votre { office } de réinitialiser votre connexion.
signed_out = Votre session est fermée.
sign_in_run_out = Cette connexion a expiré. Recommencez.
no_recovery_codes_left = Il ne vous reste aucun code de secours. Reconfigurez votre application maintenant pour en obtenir de nouveaux.
wrong_credentials = L’adresse e-mail ou le mot de passe est incorrect.
code_required = Indiquez aussi le code de votre application d’authentification, ou un code de secours.
enter_code = Saisissez le code de votre application d’authentification.
wrong_code = Ce code est incorrect ou a déjà servi. Attendez le suivant et réessayez.
app_disabled = Après trop de codes incorrects, votre application d’authentification n’est plus acceptée. Utilisez un code de secours, ou demandez à votre { office } de réinitialiser votre connexion.
wait_seconds =
    { $count ->
        [one] Trop de tentatives ont échoué. Réessayez dans { $count } seconde.
       *[other] Trop de tentatives ont échoué. Réessayez dans { $count } secondes.
    }
wait_minutes =
    { $count ->
        [one] Trop de tentatives ont échoué. Réessayez dans { $count } minute.
       *[other] Trop de tentatives ont échoué. Réessayez dans { $count } minutes.
    }
access_starts = Votre accès commence le { $date }.
last_day_was = Votre dernier jour d’accès était le { $date }.
access_ended = Votre accès a pris fin le { $date }.
not_active = Votre compte n’est pas actif.
expected_access_ask_sponsor = Si vous pensiez avoir accès maintenant, adressez-vous à votre référent, { $sponsor }.
expected_access_ask_office = Si vous pensiez avoir accès maintenant, adressez-vous à votre { office }.
needs_second_factor = Votre compte exige un second facteur. Configurez-le d’abord dans Mon compte.
needs_passkey = Il faut pour cela votre clé d’accès, qui ne fonctionne que sur les pages de Staffroom.
use_provider_instead = Continuez plutôt avec { $providers }. Votre compte ne peut pas être utilisé de cette façon.
use_password_instead = Utilisez plutôt un mot de passe. Votre compte ne peut pas être utilisé de cette façon.
no_way_in = Il ne vous reste aucun moyen de prouver votre identité. Utilisez « Mot de passe oublié ? » sur la page de connexion, ou demandez à votre { office } de réinitialiser votre connexion.
passwords_off = Les mots de passe sont désactivés pour votre rôle : continuez avec { $providers }. Si votre compte n’y est pas associé, demandez à votre { office } de réinitialiser votre connexion.
sign_in_had_no_factor = Votre rôle exige un second facteur, et cette connexion n’en avait pas. Déconnectez-vous, puis continuez avec { $providers } en utilisant son second facteur. Si c’est impossible, demandez à votre { office } de réinitialiser votre connexion.
factor_is_at_provider = Votre rôle exige un second facteur : continuez avec { $providers }. Pour utiliser aussi votre mot de passe, configurez ensuite une application d’authentification dans Mon compte.

## Identity providers

leaving_for_provider = Redirection vers la connexion
not_linked = Ce compte { $provider } n’est associé à aucun compte professionnel.
not_linked_as = Ce compte { $provider }, { $label }, n’est associé à aucun compte professionnel.
not_linked_advice = Si ce n’est pas le bon, réessayez. Si vous avez une invitation, ouvrez son lien. Si vous avez un mot de passe valide, connectez-vous avec lui et associez le compte dans Mon compte. Sinon, adressez-vous à votre { office }.
provider_failed = La connexion chez votre fournisseur d’identité a échoué. Détail technique, en anglais : { $detail }
provider_cancelled = La connexion avec { $provider } n’a pas abouti. Elle a été annulée, ou ne vous est pas autorisée.
provider_did_not_ask = { $provider } ne vous a pas demandé de vous reconnecter. Déconnectez-vous là-bas, puis réessayez.
provider_other_account = { $provider } a connecté un autre compte que celui qui est associé ici.
session_ended_while_away = Votre session ici a pris fin pendant votre absence.
visit_over = Cette connexion a déjà servi, a expiré ou a commencé dans un autre navigateur. Recommencez.
link_your_account = Associez votre compte
link_is_required = L’un de vos rôles exige désormais une connexion avec le compte de votre établissement. Associez-le avant de continuer, et avant de vous déconnecter.
link_provider = Associer { $provider }
link_no_account = Si vous n’avez pas un tel compte, adressez-vous à votre { office }.
link_heading = Associer votre compte { $provider }
link_explanation = Vous allez vous connecter à { $provider }. Quiconque peut utiliser ce compte pourra ensuite se connecter ici en votre nom.
linked_notice = Ce compte est associé. Vous pouvez désormais l’utiliser pour vous connecter.
linked_to_another = Ce compte est associé à un autre compte professionnel. Utilisez-en un autre, ou demandez à votre { office } de réinitialiser la connexion de l’autre.
unlink_heading = Dissocier votre compte { $provider }
unlink_explanation = Vous ne pourrez plus l’utiliser pour vous connecter, et vos autres sessions seront fermées.
unlink_button = Le dissocier
unlinked_notice = Ce compte est dissocié.
last_way_in = Il ne vous resterait aucun moyen de vous connecter.

## Invitations, resets and verifying an address

set_your_password = Définissez votre mot de passe
set_up_your_account = Configurez votre compte
choose_new_password = Choisissez un nouveau mot de passe
verify_your_email = Vérifiez votre adresse e-mail
reset_is_for = Ceci concerne <strong>{ $email }</strong>. Toutes vos sessions seront fermées.
verify_by_password = Saisissez votre mot de passe pour confirmer que <strong>{ $email }</strong> vous appartient.
verify_by_sign_in = Connectez-vous pour confirmer que <strong>{ $email }</strong> vous appartient.
welcome_password = Bienvenue, { $name }. Vous vous connecterez avec <strong>{ $email }</strong>.
welcome_provider = Bienvenue, { $name }. Cette invitation est destinée à <strong>{ $email }</strong>.
no_other_password = Si vous avez un compte { $providers }, aucun autre mot de passe n’est nécessaire.
or_use_your_password = ou utilisez votre mot de passe
or_choose_password = ou choisissez un mot de passe
new_password = Nouveau mot de passe
new_password_hint = Au moins 15 caractères. Quelques mots sans rapport entre eux sont sûrs et faciles à retenir.
verify = Vérifier
set_password = Définir le mot de passe
create_passkey_instead = Créer plutôt une clé d’accès
create_passkey_hint = Vous vous connecterez alors par empreinte, visage, verrouillage d’écran ou clé de sécurité, sans mot de passe.
ready_with_password = Votre mot de passe est défini, et votre compte est prêt.
ready_with_passkey = Votre clé d’accès est enregistrée, et votre compte est prêt.
ready = Votre compte est prêt.
reset_done = Votre mot de passe est modifié. Connectez-vous avec le nouveau.
email_verified = Votre adresse e-mail est vérifiée.
expired_heading = Cette invitation a expiré
expired_offer = Votre compte vous attend toujours. Nous pouvons envoyer un nouveau lien à la même adresse e-mail.
expired_button = M’envoyer un nouveau lien
check_your_email = Consultez vos e-mails
expired_sent = Un nouveau lien part vers l’adresse qui a reçu votre invitation, sauf si vous en avez reçu trois dans la dernière heure.
expired_nothing_there = Rien reçu ? Regardez dans vos courriers indésirables. Chacun des nouveaux liens fonctionne. Si aucun n’arrive, adressez-vous à votre { office }.
forgotten_heading = Mot de passe oublié
forgotten_offer = Nous vous enverrons un lien pour en choisir un nouveau. Si vous n’avez pas encore accepté votre invitation, nous la renverrons.
forgotten_button = Envoyer le lien
forgotten_sent = Si cette adresse est celle d’un compte professionnel actif, un e-mail est en route. Il contient un lien, ou indique à qui vous adresser si nous ne pouvons pas en envoyer.
forgotten_nothing_there = Rien reçu ? Regardez dans vos courriers indésirables. Nous en envoyons au plus trois par heure. Si aucun n’arrive, adressez-vous à votre { office }.
back_to_sign_in = Retour à la connexion
verify_your_address = Vérifiez votre adresse
verify_why = Les applications vous reconnaissent à votre adresse e-mail : vous devez donc d’abord prouver que <strong>{ $email }</strong> vous appartient. Suivez le lien qui y a été envoyé, puis continuez ici.
verify_through = Si { $provider } vous connaît sous cette adresse, <a>continuez plutôt avec { $provider }</a>.
verify_wrong_address = Si cette adresse est erronée, prévenez votre { office }.
send_new_link = Envoyer un nouveau lien
verify_not_yet = Elle n’est pas encore vérifiée. Suivez d’abord le lien.
new_link_sent = Un nouveau lien est en route.
link_just_sent = Un lien vient d’être envoyé. Regardez aussi dans vos courriers indésirables.

## Applications

your_applications = Vos applications
applications_about = Vous vous y connectez avec ce compte.
applications_none = Il n’y en a aucune à afficher
applications_expected = Si vous en attendiez une, adressez-vous à votre { office }.
leaving_for_application = Retour à l’application
not_admitted = Vous ne pouvez pas utiliser { $name }
not_admitted_why = Votre session est celle de { $email }, et aucun de vos rôles n’y donne accès. Si vous en avez besoin, adressez-vous à votre { office }.
go_to_staffroom = Aller à Staffroom
sign_in_as_another = Se connecter avec un autre compte
sign_out_question = Se déconnecter de Staffroom ?
sign_out_explanation = Les applications ouvertes avec ce compte dans ce navigateur seront invitées à vous déconnecter aussi.
stay_signed_in = Garder ma session
sign_out_unchecked = Ce navigateur n’est pas connecté à Staffroom, et la demande de l’application n’a pas pu être vérifiée. Aucune autre application n’a donc été prévenue : déconnectez-vous de chacune vous-même.
application_unknown = L’application d’où vous venez n’est pas enregistrée dans Staffroom. Prévenez la personne qui s’en occupe.
application_bad_address = L’application d’où vous venez n’a pas indiqué l’une de ses adresses de redirection enregistrées. Prévenez la personne qui s’en occupe.

## My account

account_wrong = Si une information est erronée, prévenez votre { office }.
language_of_browser = Celle de mon navigateur
language_own_hint = Pour ces pages et pour les e-mails que nous vous envoyons.
language_save = Enregistrer la langue
language_saved = Votre langue est enregistrée.
not_verified = Pas encore vérifiée
no_start_date = Pas de date de début
no_end_date = Pas de date de fin
access_closes = L’accès prend fin { $ending }
link_expires = Le lien expire { $ending }
link_expired = Le lien a expiré { $ending }
scopes = Périmètres
whole_institution = Tout l’établissement
later_terms = Périodes ultérieures
sponsor = Référent
sponsor_unfit = Ne peut pas agir comme référent pour le moment
feed = Flux RH
invitation = Invitation
invitation_scheduled = Programmée
invitation_sending = En cours d’envoi
invitation_sent = Envoyée
invitation_accepted = Acceptée
invitation_expired = Expirée
invitation_failed = Échec de l’envoi
invitation_bounced = Non distribuée
invitation_none = Aucune
last_signed_in = Dernière connexion
signs_in_with = Connexion avec
signing_in = Connexion
linked = Associé
not_linked_tag = Non associé
link_one = Associer<span> { $provider }</span>
unlink_one = Dissocier<span> { $provider }</span>
link_offer = Connectez-vous avec le compte que vous y avez
link_needed = Votre rôle exige cette connexion : associez ce compte avant de vous déconnecter
on = Activé
off = Désactivé
not_set = Non défini
passwords_are_off = Les mots de passe sont désactivés pour votre rôle
change_password = Modifier le mot de passe
change_your_password = Modifiez votre mot de passe
set_a_password = Définir un mot de passe
current_password = Mot de passe actuel
owner_needs_password = Vous êtes propriétaire, il vous faut donc un mot de passe. Il vous permet d’entrer quand votre fournisseur d’identité est en panne.
password_ends_sessions = Votre session reste ouverte ici, et toutes les autres sont fermées.
password_changed = Votre mot de passe est modifié, et vos autres sessions sont fermées.
password_set = Votre mot de passe est défini, et vos autres sessions sont fermées.
sessions = Vos sessions ouvertes
browser_on = { $browser } sur { $system }
unknown_program = Programme inconnu
session_since = Depuis le { $time }
this_browser = Ce navigateur
end_session = Fermer<span> la session dans { $browser }, ouverte le { $time }</span>
end_other_sessions = Fermer toutes les autres sessions
session_ended = Cette session est fermée.
other_sessions_ended = Vos autres sessions sont fermées.
roles_allow = Ce que vos rôles permettent
other_permissions =
    { $count ->
        [one] { $count } autorisation dans vos applications
       *[other] { $count } autorisations dans vos applications
    }
power_support = Aider le personnel à se connecter
power_view = Voir le personnel
power_change = Gérer le personnel
power_roles = Définir les rôles, les périmètres et les champs
power_audit = Lire le journal

## Showing that it is you

proof_required_of_all = Cette étape est obligatoire pour tous avant de continuer.
proof_required_by_role = L’un de vos rôles exige cette étape avant de continuer.
proof_password_hint = Pour vérifier qu’il s’agit bien de vous.
proof_passkey_instead = Utiliser plutôt votre clé d’accès
proof_first = Prouvez d’abord votre identité.
proof_by_link = M’envoyer un lien
proof_cannot = Si c’est impossible, demandez à votre { office } de réinitialiser votre connexion.
proof_no_way = Il ne vous reste aucun moyen de prouver votre identité. <a>Demandez un mot de passe</a>.
proof_link_sent = Un lien vous a été envoyé. Ouvrez-le dans ce navigateur.
confirm_it_is_you = Confirmez votre identité
proof_link_effect = Pendant cinq minutes, ce navigateur pourra ensuite modifier la façon dont <bdi>{ $name }</bdi> se connecte.
confirm_and_continue = Confirmer et continuer
proof_too_old = Vous avez prouvé votre identité il y a plus de cinq minutes. Continuez d’abord avec { $providers }.
proof_not_by_link = Un lien envoyé par e-mail ne peut pas prouver votre identité. Revenez en arrière et utilisez ce que la page propose.

## The second factor

second_factor = Second facteur
authenticator_app = Application d’authentification
app_turned_off = Application désactivée
app_turned_off_why = Après 100 codes incorrects, seuls vos codes de secours fonctionnent. Passez à une autre application, ou reconfigurez la même.
factor_needed_note = Votre compte l’exige
factor_offer = Un code de votre téléphone, à chaque connexion
factor_is_passkey = Votre clé d’accès est votre second facteur
set_up_app = Configurer une application
move_app = Changer d’application
remove = Supprimer
remove_it = Confirmer la suppression
factor_set_up = Configurer un second facteur
factor_set_up_why = La connexion demandera aussi un code d’une application d’authentification sur votre téléphone.
factor_or_passkey = Ou <a>ajoutez une clé d’accès</a>, qui se passe d’application et résiste à l’hameçonnage.
factor_move = Changer d’application d’authentification
factor_move_why = Votre application et vos codes de secours actuels fonctionnent jusqu’à la configuration de la nouvelle application.
factor_remove = Supprimer votre second facteur
factor_remove_why = La connexion ne demandera alors plus de code.
factor_removed = Votre second facteur est supprimé.
factor_on = Votre second facteur est activé
scan_heading = Scannez le code QR
scan_how = Dans une application d’authentification sur votre téléphone, ajoutez un compte et visez ceci avec l’appareil photo.
scan_picture = Code QR pour votre application d’authentification
scan_same_phone = Déjà sur ce téléphone ? <a>Ouvrez ceci dans votre application d’authentification</a>.
scan_key = Si rien de cela ne fonctionne, saisissez cette clé :
scan_code_hint = Les 6 chiffres que l’application affiche maintenant.
scan_button = L’activer
scan_wrong_code = Ce code est incorrect. Vérifiez l’heure de votre téléphone et essayez le suivant.
setup_not_started = Aucun second facteur n’est en cours de configuration, ou cela a pris plus de 15 minutes. Recommencez.
no_second_factor = Vous n’avez pas de second facteur.
factor_must_stay = Votre compte exige un second facteur. Vous pouvez remplacer le vôtre, mais pas le supprimer.
recovery_codes = Codes de secours
codes_left = Il en reste { $count }
codes_get = Obtenir de nouveaux codes
codes_get_heading = Obtenir de nouveaux codes de secours
codes_get_why = Vos codes actuels cesseront de fonctionner.
codes_new = Vos nouveaux codes de secours
codes_keep = Si vous perdez votre téléphone, chacun de ces codes de secours remplace l’application une fois. Imprimez-les ou gardez-les dans un gestionnaire de mots de passe. <strong>Ils ne seront plus affichés.</strong>
codes_kept = Je les ai conservés

## Passkeys

passkey = Clé d’accès
passkeys = Clés d’accès
passkeys_about = Une clé d’accès vous connecte par empreinte, visage, verrouillage d’écran ou clé de sécurité. Elle résiste à l’hameçonnage.
passkey_added_at = Ajoutée le { $time }
passkey_added_needed = Ajoutée le { $time }. Elle reste indispensable tant que vous n’en ajoutez pas une autre
rename_one = Renommer<span> { $name }</span>
remove_one = Supprimer<span> { $name }</span>
passkey_add = Ajouter une clé d’accès
passkey_add_why = Elle vous connecte par empreinte, visage, verrouillage d’écran ou clé de sécurité. Un mot de passe seul ne suffira alors plus.
passkey_create_heading = Créez votre clé d’accès
passkey_create_where = Votre navigateur demande où la conserver. Elle ne fonctionne que sur <strong>{ $domain }</strong>, et cesserait de fonctionner si cette adresse changeait.
passkey_name = Nom
passkey_name_hint = Pour la distinguer des autres, par exemple Portable du travail.
passkey_create = Créer la clé d’accès
passkey_added = Votre clé d’accès est ajoutée.
passkey_rename = Renommez votre clé d’accès
passkey_renamed = Votre clé d’accès est renommée.
passkey_remove = Supprimer la clé d’accès « { $name } »
passkey_remove_why = Elle ne vous connectera plus, et vos autres sessions seront fermées. Supprimez-la aussi de son appareil.
passkey_removed = Cette clé d’accès est supprimée.
passkey_unsupported = Ce navigateur ne peut pas utiliser de clés d’accès. Essayez-en un autre.
passkey_on_device = Cet appareil a déjà une clé d’accès pour votre compte.
passkey_cancelled = Aucune clé d’accès n’a été utilisée. L’opération a été annulée, ou cet appareil n’a pas pu la réaliser. Vous pouvez réessayer.
passkey_refused = Cette clé d’accès n’a pas été acceptée. Réessayez, ou utilisez-en une autre.
passkey_proof_too_old = Vous avez prouvé votre identité il y a plus de 15 minutes. Recommencez.
passkey_too_slow = Cela a pris trop de temps, ou a commencé dans un autre navigateur. Réessayez.
passkey_unknown = Cette clé d’accès est inconnue ici. Elle a peut-être été supprimée, ou votre connexion réinitialisée.
passkey_of_another = Cette clé d’accès appartient à quelqu’un d’autre. Utilisez la vôtre.
passkey_missing = Aucune clé d’accès n’a été fournie. Réessayez.
passkey_must_stay = L’un de vos rôles exige une clé d’accès. Ajoutez-en une autre avant de supprimer celle-ci.
passkeys_too_many = Vous avez atteint le nombre maximal de clés d’accès. Supprimez-en d’abord une.
passkey_taken = Cette clé d’accès est déjà utilisée ici.

## A sponsor's list

guests_about = L’accès de chaque personne prend fin après son dernier jour, sauf si vous le prolongez. Nous vous le rappelons d’abord par e-mail.
invite_a_guest = Inviter une personne
invite_a_list = Inviter une liste
sponsor_leaves = Votre propre dernier jour est le { $date }, et vous ne pouvez prolonger personne au-delà. Transférez les personnes qui restent plus longtemps, ou <a>tout le monde</a>.
requests_waiting =
    { $count ->
        [one] En attente d’approbation : { $count } personne.
       *[other] En attente d’approbation : { $count } personnes.
    }
requests_declined =
    { $count ->
        [one] Non approuvée : { $count } personne.
       *[other] Non approuvées : { $count } personnes.
    }
see_your_requests = Voir vos demandes
name_or_email = Nom ou adresse e-mail
search = Rechercher
clear = Effacer
guests_no_match = Aucun de vos invités ne correspond
guests_search_hint = Saisissez le début d’un nom ou d’une adresse e-mail.
guests_none = Vous n’avez aucun invité
guests_will_be_listed = Les personnes que vous invitez apparaîtront ici.
guests_ask_to_sponsor = Pour devenir le référent de quelqu’un, adressez-vous à votre { office }.
some_of_people =
    { $total ->
        [one] { $count } sur { $total } personne
       *[other] { $count } sur { $total } personnes
    }
tick_one = Cocher { $name }
guest_last_day = Dernier jour : <strong>{ $date }</strong>
no_last_day = aucun
today = Aujourd’hui
tomorrow = Demain
in_days =
    { $count ->
        [one] Dans { $count } jour
       *[other] Dans { $count } jours
    }
back_on = De retour le { $date }
next_term = Période suivante : { $term }
stage_starting = Commence plus tard
stage_starts_on = Commence le { $date }
stage_invited = Invitation envoyée
stage_active = Accès actif
stage_between_terms = Entre deux périodes
stage_ended = Accès terminé
stage_suspended = Accès suspendu
stage_bounced = Invitation non distribuée
stage_expired = Invitation expirée
renew_one = Prolonger<span> l’accès de { $name }</span>
bring_back_one = Faire revenir<span> { $name }</span>
end_one = Mettre fin<span> à l’accès de { $name }</span>
invite_one_again = Réinviter<span> { $name }</span>
correct_one = Corriger l’adresse<span> de { $name }</span>
book_one = Prévoir une autre période<span> pour { $name }</span>
hand_over_one = Transférer<span> { $name }</span>
with_those_ticked = Pour les personnes cochées :
renew_ticked = Prolonger<span> l’accès des personnes cochées</span>
end_ticked = Mettre fin<span> à l’accès des personnes cochées</span>
hand_over_ticked = Transférer<span> les personnes cochées</span>
hand_over_everyone = Si vous partez, <a>transférez tout le monde</a> à un collègue.
tick_someone = Cochez au moins une personne.
tick_fewer = Cochez au plus { $most } personnes.

## Inviting guests

invite = Inviter
invite_about = Vous serez son référent. La personne reçoit un e-mail maintenant, ou le premier jour s’il est à venir. Une personne déjà invitée par le passé garde son compte si vous indiquez le même nom et la même adresse.
no_guest_roles = Aucun rôle n’est encore ouvert aux invités. Adressez-vous à votre { office }.
only_one_name = Cette personne n’a qu’un seul nom
email_hint = Ses liens y sont envoyés, et elle sert à se connecter.
language_not_set = Non définie
language_hint = Pour ses e-mails et ses pages. La personne pourra la changer.
role_days =
    { $count ->
        [one] Jusqu’à { $count } jour à partir d’aujourd’hui
       *[other] Jusqu’à { $count } jours à partir d’aujourd’hui
    }
role_needs_approval = Approbation requise
first_day_hint = Laissez vide pour commencer maintenant.
first_day_later_hint = Après son dernier jour actuel.
last_day_hint = Vous pourrez le repousser plus tard.
reason_for_approver = Pour la personne qui approuve, si un rôle l’exige. Il est conservé dans l’historique de l’invité.
book_later_term = Prévoir une autre période
book_about = Son dernier jour est le { $date }. La personne n’a pas d’accès entre cette date et le premier jour indiqué ici.
book = Prévoir
guest_added = Le compte de { $name } a été créé.
guest_returned = { $name } a une nouvelle période, sur son ancien compte.
guest_booked = Une autre période est prévue pour { $name }.
guest_asked = Votre demande pour { $name } est en attente d’approbation. Nous vous enverrons la réponse par e-mail.
guest_emailed_later = Cette personne recevra un e-mail le { $date }, et se connectera comme avant.
guest_emailed_now = Cette personne reçoit un e-mail maintenant, et se connecte comme avant.
guest_invited_later = Son invitation partira le { $date }.
guest_invited_now = Une invitation est en route vers { $email }.
list_people = Personnes
list_about = Tout le monde reçoit les mêmes rôles et les mêmes dates. Vous verrez comment la liste a été lue avant toute invitation.
list_hint = Un nom et une adresse e-mail par ligne, jusqu’à 100. Vous pouvez les coller depuis un tableur ou un e-mail.
list_rest = Les autres figurent encore ci-dessous.
list_check = Vérifier la liste
list_question =
    { $count ->
        [one] Inviter { $count } personne ?
       *[other] Inviter { $count } personnes ?
    }
list_bold = Les noms de famille sont en gras.
list_needs_approval = Personne ne reçoit d’e-mail avant l’approbation.
nothing_saved_yet = Rien n’est encore enregistré.
list_ask = Demander l’approbation
list_invite = Les inviter
list_change = Modifier la liste
list_size = Collez entre 1 et { $most } personnes. Cette liste en compte { $count }.
list_twice = Cette adresse figure deux fois dans la liste.
list_invited =
    { $count ->
        [one] Vous avez invité { $count } personne.
       *[other] Vous avez invité { $count } personnes.
    }
list_asked =
    { $count ->
        [one] Votre demande pour { $count } personne est en attente d’approbation. Nous vous enverrons la réponse par e-mail.
       *[other] Votre demande pour { $count } personnes est en attente d’approbation. Nous vous enverrons la réponse par e-mail.
    }
address_heading = Corriger l’adresse de { $name }
address_about = Son invitation part à la nouvelle adresse, et tout lien antérieur cesse de fonctionner.
address_needs_approval = La nouvelle adresse doit être approuvée, comme le serait un nouvel invité. D’ici là, rien ne change.
address_save = Enregistrer l’adresse
address_corrected = L’adresse a été corrigée.
address_unchanged = L’adresse n’a pas changé, rien n’a donc été envoyé.
resend_title = Réinviter { $name }
resend_question = Réinviter <bdi>{ $name }</bdi> ?
resend_about = Un nouveau lien part vers { $email }, et tout lien antérieur cesse de fonctionner. Son dernier jour ne change pas.
resend_correct = La précédente n’est pas arrivée. Si l’adresse est erronée, <a>corrigez-la</a>.
resend_have_corrected = La précédente n’est pas arrivée. Si l’adresse est erronée, demandez à votre { office } de la corriger.
resend_renew_first = Son accès a pris fin. <a>Prolongez-le</a> d’abord.
resend_nothing = Cette personne n’a aucune invitation que vous puissiez envoyer. Si elle ne peut pas se connecter, adressez-vous à votre { office }.

## Renewing, ending and handing over

renew_title = Prolonger l’accès de { $names }
end_title = Mettre fin à l’accès de { $names }
hand_over_title = Transférer { $names }
renew_question =
    { $count ->
        [0] Il n’y a aucun accès à prolonger
        [1] Prolonger l’accès de { $name } ?
       *[other] Prolonger l’accès de { $count } personnes ?
    }
end_question =
    { $count ->
        [0] Il n’y a aucun accès à terminer
        [1] Mettre fin à l’accès de { $name } ?
       *[other] Mettre fin à l’accès de { $count } personnes ?
    }
hand_over_question =
    { $count ->
        [0] Il n’y a personne à transférer
        [1] Transférer { $name } ?
       *[other] Transférer { $count } personnes ?
    }
renew = Prolonger
end_now = Mettre fin à l’accès maintenant
hand_over = Transférer
last_day_now = Dernier jour actuel : { $date }.
renewable_until = Vous pouvez prolonger jusqu’au { $date }.
left_as_they_are = Sans changement
left_why = Son accès a déjà pris fin, ou seule l’administration peut faire cela.
new_last_day = Nouveau dernier jour
new_last_day_hint = Laissez vide pour prolonger autant que possible.
end_about = Toutes les sessions concernées sont fermées aussitôt. Seul votre { office } peut rétablir l’accès.
end_reason_hint = Conservé dans leur historique, à l’intention de l’administration.
hand_over_about = Les dates ne changent pas, et chaque personne transférée quitte votre liste.
new_sponsor = Adresse e-mail du nouveau référent
new_sponsor_hint = Un collègue qui peut inviter. Nous lui indiquons par e-mail de qui il répond désormais.
renewed =
    { $count ->
        [1] Vous avez prolongé l’accès de { $name }.
       *[other] Vous avez prolongé l’accès de { $count } personnes.
    }
renewed_until =
    { $count ->
        [1] Vous avez prolongé l’accès de { $name } jusqu’au { $date }.
       *[other] Vous avez prolongé l’accès de { $count } personnes jusqu’au { $date }.
    }
ended =
    { $count ->
        [1] L’accès de { $name } a pris fin.
       *[other] L’accès de { $count } personnes a pris fin.
    }
handed_over =
    { $count ->
        [1] Vous avez transféré { $name }. Son nouveau référent recevra un e-mail.
       *[other] Vous avez transféré { $count } personnes. Leur nouveau référent recevra un e-mail.
    }

## What a sponsor cannot do

may_not_invite = Aucun de vos rôles ne permet d’inviter.
guest_cannot_sponsor = Un invité ne peut être le référent de personne.
not_for_sponsors = Un référent ne peut pas modifier cela. Adressez-vous à votre { office }.
role_not_open = L’un de ces rôles est attribué et prolongé par l’administration, pas par un référent.
cut_short = L’administration a avancé le dernier jour de cette personne : seule l’administration peut donc le repousser.
office_ends = Cette personne a un rôle auquel seule l’administration peut mettre fin.
office_invites = Seule l’administration peut inviter cette personne.
office_hands_over = Seule l’administration peut donner un autre référent à cette personne.
office_books = Seule l’administration peut donner une autre période à cette personne. Adressez-vous à votre { office }.
office_reactivates = Cette personne n’a plus d’accès, et seule l’administration peut le rétablir.
office_corrects = Vous ne pouvez corriger que l’adresse d’une personne que vous avez invitée et qui n’a jamais accepté. Adressez-vous à votre { office }.
enter_new_sponsor = Saisissez l’adresse e-mail du nouveau référent.
unfit_new_sponsor = Indiquez l’adresse d’un collègue qui peut inviter dans la même partie de l’établissement, et qui reste aussi longtemps que l’invité. Pour toute autre personne, adressez-vous à votre { office }.
longer_than_new_guest = L’accès de cette personne dure plus longtemps que celui que vous pourriez donner à un nouvel invité. Adressez-vous à votre { office }.
must_be_invited_again = Son accès a pris fin et son rôle exige une approbation : il faut donc l’inviter à nouveau.
nothing_to_extend = Cette personne n’a pas de dernier jour à repousser.
no_further_yet = Son accès ne peut pas encore être prolongé davantage. { $why }
day_too_late = Choisissez au plus tard le { $date }. { $why }
limit_next_term = Sa période suivante commence ensuite.
limit_role_ends = Son rôle prend fin à cette date, et seule l’administration peut le prolonger.
limit_days =
    { $count ->
        [one] Un référent peut attribuer ces rôles pour { $count } jour à partir d’aujourd’hui.
       *[other] Un référent peut attribuer ces rôles pour { $count } jours à partir d’aujourd’hui.
    }
limit_own_last_day = Un invité ne peut pas rester au-delà de votre propre dernier jour.
day_has_passed = Ce jour est passé. Choisissez aujourd’hui ou un jour ultérieur.
day_not_later = Son dernier jour est déjà le { $date }. Choisissez une date ultérieure.
first_day_has_passed = Ce premier jour est passé. Vérifiez l’année, ou laissez vide pour commencer maintenant.
later_term_roles = Une période ultérieure reprend les rôles actuels de la personne. Choisissez ceux-là.
email_not_for_sponsors = Vous ne pouvez inviter personne à cette adresse. Adressez-vous à votre { office }.
email_of_own_guest = L’un de vos invités a cette adresse. Prolongez son accès ou, pour prévoir une autre période, indiquez le même nom et un premier jour postérieur à son dernier.
email_taken = Un autre profil a cette adresse e-mail. Il peut s’agir d’une personne dont l’accès est suspendu.
is_suspended = L’accès de cette personne est suspendu. Il faut d’abord le rétablir.
already_suspended = L’accès de cette personne est déjà suspendu.
access_not_started = L’accès de cette personne n’a pas commencé. Il faut modifier son premier jour pour qu’il commence maintenant.
already_confirmed = Cette personne a déjà accepté son invitation et vérifié son adresse e-mail.
is_erased = Ce profil a été effacé et ne peut plus être modifié. Ajoutez la personne à nouveau.

## Requests and approvals

your_requests = Vos demandes
requests_none = Aucune n’est en attente. Les personnes approuvées figurent parmi vos invités.
request_refused = Refusée
request_lapsed = Sans réponse
request_waiting = En attente
request_reason = Motif : « { $reason } »
request_awaits = À approuver par : { $roles }
withdraw_ticked = Retirer les demandes cochées
withdrawn = Les demandes cochées ont été retirées.
withdrawn_late = Une demande cochée avait déjà été approuvée ou supprimée. Les autres ont été retirées.
request_needs_reason = Indiquez un motif, car cette invitation doit être approuvée.
requests_too_many = Au plus { $most } de vos demandes peuvent être en attente à la fois. Retirez-en, ou attendez les réponses.
kind_new = Nouvel invité
kind_return = Invité de retour
kind_later_term = Autre période
kind_address = Adresse corrigée
request_terms = { $roles } : { $dates }
request_terms_unscoped = { $roles }, sans périmètre particulier : { $dates }
request_terms_scoped = { $roles } (périmètre { $scopes }) : { $dates }
approvals_about = Des référents demandent un accès pour ces invités. Une demande expire après 14 jours.
approvals_asks =
    { $count ->
        [1] <bdi>{ $sponsor }</bdi> demande un accès pour <bdi>{ $name }</bdi>
       *[other] <bdi>{ $sponsor }</bdi> demande un accès pour { $count } personnes
    }
approvals_form = Répondre à la demande pour { $names }
your_reason = Votre motif
your_reason_hint = Si vous approuvez, il est conservé dans leur historique. Si vous refusez, le référent le voit.
approve = Approuver
refuse = Refuser
approvals_for_another = Cette demande attend une autre personne ayant le rôle { $roles }. Si personne ne peut répondre, donnez ce rôle à quelqu’un dont les périmètres couvrent l’invité, ou <a>ajoutez-le vous-même</a>.
nothing_waiting = Rien ne vous attend
approvals_none = Nous vous écrivons dès qu’une demande attend votre décision.
choose_verdict = Choisissez « Approuver » ou « Refuser ».
requests_gone =
    { $count ->
        [one] { $count } demande a été traitée par quelqu’un d’autre, retirée ou modifiée pendant que cette page était ouverte.
       *[other] { $count } demandes ont été traitées par quelqu’un d’autre, retirées ou modifiées pendant que cette page était ouverte.
    }
request_outdated = Le référent ne pourrait plus faire cela : ses droits, les dates ou l’invité ont changé. Refusez la demande, et il pourra la refaire.
refused =
    { $count ->
        [1] Vous avez refusé la demande pour { $name }. Son référent en sera informé.
       *[other] Vous avez refusé la demande pour { $count } personnes. Leur référent en sera informé.
    }
approved =
    { $count ->
        [1] Vous avez approuvé la demande pour { $name }. Son référent en sera informé.
       *[other] Vous avez approuvé la demande pour { $count } personnes. Leur référent en sera informé.
    }
approved_in_part =
    { $count ->
        [1] Vous avez approuvé la demande pour { $name }. Une personne d’un autre rôle doit aussi l’approuver.
       *[other] Vous avez approuvé la demande pour { $count } personnes. Une personne d’un autre rôle doit aussi l’approuver.
    }

## A reviewer's pages

reviews_heading = Revues des accès
reviews_about = Une revue demande à quelqu’un si chaque personne doit garder son accès, et consigne la réponse.
reviews_none = Aucune revue pour le moment
reviews_none_about = Nous vous écrivons dès qu’une revue attend votre réponse.
reviews_count =
    { $count ->
        [one] { $count } revue
       *[other] { $count } revues
    }
reviews_count_here =
    { $count ->
        [one] { $count } revue sur cette page
       *[other] { $count } revues sur cette page
    }
reviews_name = Revue
reviews_status = État
reviews_due = Échéance
reviews_answered = Réponses
reviews_started = Lancée le { $time }
reviews_repeats = Se répète le { $date }
reviews_progress = { $count } sur { $total }
reviews_yours =
    { $count ->
        [one] Répondre pour { $count } personne
       *[other] Répondre pour { $count } personnes
    }
reviews_see = Voir la revue
review_is_open = Ouverte
review_is_waiting = En attente d’une décision
review_is_ending = Clôture en cours
review_is_closed = Close
review_title = Revue : { $name }
review_heading = Revue : <bdi>{ $name }</bdi>
review_question =
    { $count ->
        [1] Cette personne doit-elle garder son accès ?
       *[other] Ces { $count } personnes doivent-elles garder leur accès ?
    }
review_due = Répondez d’ici au { $date }.
review_was_due = L’échéance était le { $date }.
review_later = Vous pouvez en laisser pour plus tard.
review_more = Les suivantes apparaissent quand vous enregistrez ces { $count }.
review_closed = Cette revue est close
review_closed_about = Elle n’accepte plus de réponses.
review_none = Nous vous écrivons si cela change.
review_roles_lost = Depuis, cette personne a perdu { $roles }, ce que « Conserver » ne rétablit pas.
review_roles_since =
    { $count ->
        [one] Votre réponse n’approuve pas { $count } rôle attribué depuis le début de cette revue.
       *[other] Votre réponse n’approuve pas { $count } rôles attribués depuis le début de cette revue.
    }
review_access = Accès : { $dates }
review_last_sign_in = Dernière connexion : { $time }
review_never_signed_in = Dernière connexion : jamais
review_answer_for = Réponse pour { $name }
review_roles_to_remove = Rôles à retirer à { $name }
review_keep = Conserver
review_remove_role = Retirer un rôle
review_end = Mettre fin
review_reason_hint = Conservé dans l’historique de chaque personne pour qui vous répondez maintenant.
review_effect = Vos réponses prennent effet aussitôt, et seule l’administration peut les annuler.
review_save = Enregistrer mes réponses
review_saved =
    { $count ->
        [one] Votre réponse pour { $count } personne a été enregistrée et a pris effet.
       *[other] Vos réponses pour { $count } personnes ont été enregistrées et ont pris effet.
    }
review_choose = Choisissez une réponse pour au moins une personne.
review_overtaken = Certaines réponses n’ont pas été enregistrées. Pendant que cette page était ouverte, ces lignes ont été traitées ou confiées à quelqu’un d’autre, ou la revue a été close.
review_choose_role = Choisissez le rôle à retirer.
review_shown_roles_only = Choisissez seulement parmi les rôles affichés sur cette ligne.
review_last_role = Le dernier rôle ne peut pas être retiré. Choisissez plutôt « Mettre fin ».
review_only_takes = Une revue ne fait que retirer, et cela donnerait à cette personne un rôle ou une durée qu’elle n’a pas. Choisissez plutôt « Mettre fin ».

## Every mail

mail_hello = Bonjour { $name },
mail_hello_marked = Bonjour <bdi>{ $name }</bdi>,
mail_button = { $label } :
mail_copy_address = Ou copiez cette adresse dans votre navigateur :
mail_more =
    { $count ->
        [one] Et { $count } autre.
       *[other] Et { $count } autres.
    }
mail_last_day = Votre dernier jour d’accès est le { $date }.
mail_access_ends = Votre accès prend fin { $ending }.
mail_unexpected_tell = Si vous ne vous y attendiez pas, prévenez aussitôt votre { office }.
mail_unexpected_ignore = Si vous n’attendiez pas ce message, vous pouvez l’ignorer.
mail_reminder = Rappel : { $subject }

## Mails with a link

invitation_subject = Configurez votre compte professionnel ({ $institution })
invitation_made = { $institution } a créé un compte professionnel pour vous.
invitation_added_by = Ce compte a été demandé par { $name } ({ $email }).
invitation_added_by_key = Votre ajout s’est fait automatiquement, par « { $key } ».
invitation_privacy = L’usage que nous faisons de vos données : { $url }
invitation_by_password = Choisissez un mot de passe pour commencer à l’utiliser. Vous vous connecterez avec { $email }.
invitation_by_either = Pour commencer à l’utiliser, continuez avec votre compte { $providers }, ou choisissez un mot de passe pour { $email }.
invitation_by_provider = Pour commencer à l’utiliser, continuez avec votre compte { $providers }.
invitation_unused = Vous n’avez pas encore utilisé votre invitation, et elle expire bientôt.
invitation_again_subject = Reconfigurez votre connexion ({ $institution })
invitation_again = La connexion à votre compte professionnel ({ $institution }) a été réinitialisée.
link_works_once = Le lien ne sert qu’une fois, et expire { $ending }.
link_then_open = Ensuite, ouvrez-le pour en demander un nouveau.
link_then_ask = Ensuite, demandez-en un nouveau à votre { office }.
verification_subject = Vérifiez votre adresse e-mail ({ $institution })
verification_ask = Veuillez confirmer que { $email } est l’adresse de votre compte professionnel ({ $institution }).
verification_takes_password = Votre mot de passe vous sera demandé.
verification_takes_new_password = Il vous sera demandé de choisir un mot de passe.
verification_takes_proof = Il vous sera demandé de prouver votre identité.
verification_takes_provider = Il vous sera demandé de vous connecter avec { $providers }.
reset_subject = Réinitialisez votre mot de passe ({ $institution })
reset_asked = Quelqu’un a demandé à réinitialiser le mot de passe de votre compte professionnel ({ $institution }).
reset_not_you = Si ce n’était pas vous, ignorez ce message : votre mot de passe reste inchangé.
proof_subject = Confirmez votre identité ({ $institution })
proof_asked = Une personne connectée à votre compte professionnel ({ $institution }) veut modifier votre façon de vous connecter.
proof_same_browser = Ouvrez-le dans le même navigateur. Le lien ne sert qu’une fois, et expire { $ending }.
proof_not_you = Si ce n’était pas vous, fermez toutes les autres sessions dans Mon compte, et prévenez votre { office }.
no_link_subject = Votre connexion ({ $institution })
no_link_asked = Quelqu’un a demandé de l’aide pour se connecter à votre compte professionnel ({ $institution }).
no_link_ask_sponsor = Vous n’avez pas accepté votre invitation, et nous ne pouvons pas en renvoyer nous-mêmes. Utilisez son lien s’il n’a pas expiré. Sinon, demandez à votre référent, { $sponsor }, de vous en envoyer une nouvelle.
no_link_ask_office = Vous n’avez pas accepté votre invitation, et nous ne pouvons pas en renvoyer nous-mêmes. Utilisez son lien s’il n’a pas expiré. Sinon, demandez à votre { office } de vous en envoyer une nouvelle.
no_link_unverified = Cette adresse n’a pas été vérifiée, nous ne pouvons donc pas y envoyer de lien de réinitialisation. Demandez de l’aide à votre { office }.
no_link_not_linked = Votre compte doit utiliser { $providers }, et n’y est pas encore associé. Essayez depuis la page de connexion. Si cela ne fonctionne pas, demandez à votre { office } de réinitialiser votre connexion.
no_link_uses_provider = Vous vous connectez avec { $providers }, il n’y a donc pas de mot de passe à réinitialiser ici. Choisissez cette option sur la page de connexion. Si cela ne fonctionne pas, adressez-vous à votre { office }.
no_link_not_you = Si ce n’était pas vous, vous pouvez ignorer ce message.

## Mails about someone's own sign-in

sign_in_reset_subject = Votre connexion a été réinitialisée ({ $institution })
sign_in_reset = La connexion à votre compte professionnel ({ $institution }) a été réinitialisée par { $by } le { $time }. Vos anciens mot de passe, compte associé et second facteur ne fonctionnent plus.
by_operator = l’exploitant de Staffroom
by_program = le programme ayant la clé d’API « { $key } »
sign_in_reset_still_yours = Le compte est toujours le vôtre.
security_subject = { $what } ({ $institution })
security_when = { $what }. Cela s’est produit le { $time }, sur votre compte professionnel ({ $institution }).
security_not_you = Si ce n’était pas vous, demandez aussitôt à votre { office } de réinitialiser votre connexion.
security_password = Votre mot de passe a été modifié
security_signed_out = Toutes vos autres sessions ont été fermées.
security_factor_set = Un second facteur a été configuré
security_factor_set_so = La connexion demande désormais un code de cette application d’authentification. Les anciens codes de secours et l’ancienne application ne fonctionnent plus.
security_factor_removed = Votre second facteur a été supprimé
security_factor_removed_so = La connexion ne demande plus de code.
security_passkey_added = Une clé d’accès a été ajoutée
security_passkey_added_so = Quiconque peut la déverrouiller peut se connecter en votre nom. Un mot de passe seul ne suffit plus.
security_passkey_removed = Une clé d’accès a été supprimée
security_codes_replaced = Vos codes de secours ont été remplacés
security_codes_replaced_so = Les anciens ne fonctionnent plus.
security_code_used = Un code de secours a été utilisé
security_code_used_so =
    { $count ->
        [one] Il vous reste { $count } code.
       *[other] Il vous reste { $count } codes.
    }
security_wrong_codes = Cinq codes incorrects ont été saisis
security_wrong_codes_so = Chacun suivait votre mot de passe correct. Si ce n’était pas vous, quelqu’un connaît ce mot de passe : modifiez-le maintenant.
security_app_off = Votre application d’authentification a été désactivée
security_app_off_so = Cent codes incorrects de suite ont été saisis après votre mot de passe correct. Connectez-vous avec un code de secours, modifiez votre mot de passe et reconfigurez l’application.
security_linked = Votre compte { $provider } a été associé
security_linked_so = Vous pouvez désormais vous connecter avec { $provider }.
security_linked_as = Vous pouvez désormais vous connecter avec { $provider }, en tant que « { $label } ».
security_unlinked = Votre compte { $provider } a été dissocié
security_unlinked_so = Vous ne pouvez plus vous connecter avec { $provider }, et vos autres sessions ont été fermées.
address_changed_subject = L’adresse e-mail de votre compte a changé ({ $institution })
address_changed = Votre compte professionnel ({ $institution }) a désormais une autre adresse e-mail. Vous ne pouvez plus vous connecter avec celle-ci.

## Mails about access starting and ending

started_subject = Votre accès a commencé ({ $institution })
started_with_password = Votre compte professionnel ({ $institution }) est maintenant actif. Connectez-vous avec le mot de passe que vous avez déjà.
started_as_before = Votre compte professionnel ({ $institution }) est maintenant actif. Connectez-vous comme avant.
extended_subject = Votre accès a été prolongé ({ $institution })
extended = Votre référent a prolongé votre compte professionnel ({ $institution }). Connectez-vous comme avant.
ending_subject = Votre accès prend fin le { $date } ({ $institution })
ending_for_good = Ensuite, vous ne pourrez plus vous connecter à votre compte professionnel ({ $institution }).
ending_until_next = Ensuite, vous ne pourrez plus vous connecter à votre compte professionnel ({ $institution }) avant le début de votre prochaine période, le { $date }.
ending_ask_sponsor = Si vous en avez besoin plus longtemps, demandez à votre référent, { $sponsor }, de modifier la date. Sinon, vous n’avez rien à faire.
ending_ask_office = Si vous en avez besoin plus longtemps, demandez à votre { office } de modifier la date. Sinon, vous n’avez rien à faire.
roles_ending_subject =
    { $count ->
        [one] L’un de vos rôles prend bientôt fin ({ $institution }) : { $roles }
       *[other] Certains de vos rôles prennent bientôt fin ({ $institution }) : { $roles }
    }
roles_ending =
    { $count ->
        [one] L’un de vos rôles prend fin { $ending } : { $roles }. Vous pourrez encore vous connecter ensuite.
       *[other] Certains de vos rôles prennent fin { $ending } : { $roles }. Vous pourrez encore vous connecter ensuite.
    }
unused_subject = Connectez-vous d’ici au { $date } pour garder votre compte ({ $institution })
unused_warning = { $institution } suspend les comptes professionnels inutilisés. Le vôtre sera suspendu si vous ne vous connectez pas avant la fin de la journée du { $date } ({ $zone }).
unused_once = Une seule connexion suffit.
unused_not_set_up = Vous n’avez pas encore configuré votre compte. Utilisez le lien de votre invitation, ou demandez-en un nouveau à votre { office }.
unused_nothing_deleted = Rien n’est supprimé, et votre { office } peut réactiver un compte suspendu.

## Mails to sponsors, and to whoever set a date

digest_subject =
    { $count ->
        [one] L’accès de { $count } personne prend bientôt fin ({ $institution })
       *[other] L’accès de { $count } personnes prend bientôt fin ({ $institution })
    }
digest_roles_subject =
    { $count ->
        [one] Un rôle prend bientôt fin pour { $count } personne ({ $institution })
       *[other] Un rôle prend bientôt fin pour { $count } personnes ({ $institution })
    }
digest_roles = Vous avez fixé à chaque rôle ci-dessous un dernier jour, qui tombe dans une semaine au plus. Pour en garder un, modifiez ce jour sur le profil de la personne.
digest_renewable = Vous êtes le référent des personnes ci-dessous. Sauf si vous le prolongez, leur accès prend fin le jour indiqué.
digest_fixed = Vous êtes le référent des personnes ci-dessous, mais ne pouvez pas prolonger leur accès pour le moment. Il prend fin le jour indiqué. S’il leur faut plus de temps, adressez-vous à votre { office }.
digest_see_guests = Voir vos invités
digest_renew_or_end = Prolonger ou terminer leur accès
digest_role_not_needed = Si ce rôle ne leur sert plus, vous n’avez rien à faire.
digest_access_not_needed = Si ces personnes n’ont plus besoin d’accès, vous n’avez rien à faire.
digest_dates = Vous avez fixé les dates ci-dessous, et chacune tombe dans une semaine au plus.
digest_see_ending = Voir les accès qui prennent bientôt fin
digest_see_ending_at = Voir les accès qui prennent bientôt fin : { $url }
digest_to_keep = Pour garder l’accès d’une personne, modifiez son dernier jour. Sinon, vous n’avez rien à faire : il prendra fin à la date prévue.
digest_last_day = Dernier jour le { $date } :
digest_ends = Prend fin { $ending } :
news_approved_subject =
    { $count ->
        [one] { $count } invitation a été approuvée ({ $institution })
       *[other] { $count } invitations ont été approuvées ({ $institution })
    }
news_declined_subject =
    { $count ->
        [one] { $count } invitation n’a pas été approuvée ({ $institution })
       *[other] { $count } invitations n’ont pas été approuvées ({ $institution })
    }
news_passed_subject =
    { $count ->
        [one] Vous êtes désormais le référent de { $count } personne ({ $institution })
       *[other] Vous êtes désormais le référent de { $count } personnes ({ $institution })
    }
news_passed = Vous répondez désormais de ces invités. L’accès de chacun prend fin après son dernier jour, sauf si vous le prolongez :
news_passed_fixed = Vous répondez désormais de ces invités. Si l’un d’eux a besoin d’un accès plus long, adressez-vous à votre { office } :
news_approved = Ces personnes ont été approuvées, et recevront un e-mail au début de leur accès :
news_declined = Ces personnes n’ont pas été approuvées. Vous pouvez refaire une demande :
news_guest = { $person }, dernier jour le { $date }
news_lapsed = { $person } : personne n’a répondu à temps
news_refused = { $person } : demande refusée
news_refused_because = { $person } : demande refusée, au motif « { $reason } »

## Mails to approvers and reviewers

asked_subject =
    { $count ->
        [one] Approuvez ou refusez { $count } invitation ({ $institution })
       *[other] Approuvez ou refusez { $count } invitations ({ $institution })
    }
asked_by = { $sponsor } ({ $email }) demande un accès pour :
asked_address = { $email }, adresse corrigée
asked_between = { $person }, rôle { $roles }, du { $from } au { $until }
asked_until = { $person }, rôle { $roles }, jusqu’au { $until }
asked_open = { $person }, rôle { $roles }
asked_reason = Son motif : « { $reason } »
asked_button = Décider
asked_lapses = Rien ne se passe tant que la demande n’est pas approuvée. Une demande expire après 14 jours.
review_subject =
    { $count ->
        [one] Revoyez l’accès de { $count } personne ({ $institution })
       *[other] Revoyez l’accès de { $count } personnes ({ $institution })
    }
review_reminder_subject =
    { $count ->
        [one] Rappel : revoyez l’accès de { $count } personne ({ $institution })
       *[other] Rappel : revoyez l’accès de { $count } personnes ({ $institution })
    }
review_asks =
    { $count ->
        [one] La revue « { $name } » vous demande si { $count } personne doit garder son accès. Merci de répondre d’ici au { $date }.
       *[other] La revue « { $name } » vous demande si { $count } personnes doivent garder leur accès. Merci de répondre d’ici au { $date }.
    }
review_button = Revoir leur accès
review_unanswered_kept = Les personnes pour qui vous ne répondez pas gardent leur accès, et le relevé indique que personne n’a vérifié.
review_unanswered_ended = Les personnes pour qui vous ne répondez pas risquent de perdre leur accès.
