### Written by a language model. No native speaker has checked it. en.ftl has the notes.

## Shared words

office = oficina de personal o de informática
either = { $one } o { $other }
some_and_more = { $named } y { $count } más
about_someone = { $name }: { $why }
quoted = «{ $text }»
people =
    { $count ->
        [one] { $count } persona
       *[other] { $count } personas
    }

## Numbers and dates

thousands = { $high }.{ $low }
month =
    { $number ->
        [1] enero
        [2] febrero
        [3] marzo
        [4] abril
        [5] mayo
        [6] junio
        [7] julio
        [8] agosto
        [9] septiembre
        [10] octubre
        [11] noviembre
       *[12] diciembre
    }
short_month =
    { $number ->
        [1] ene
        [2] feb
        [3] mar
        [4] abr
        [5] may
        [6] jun
        [7] jul
        [8] ago
        [9] sept
        [10] oct
        [11] nov
       *[12] dic
    }
date = { $number } de { $month } de { $year }
short_date = { $number } { $month } { $year }
day_and_month = { $number } { $month }
date_and_time = { $date }, { $time } h
as_the_day_starts = { $date }, al empezar el día
start_of_day = { $date }, 00:00
ending_with_day = al final del { $date }
ending_at_time = el { $time }
term_between = Del { $from } al { $until }
term_from = Desde el { $from }
term_until = Hasta el { $until }
term_open = Sin fechas
role_until = { $role } hasta el { $date }

## Around every page

skip_to_content = Saltar al contenido
main_menu = Menú principal
account_menu = Cuenta
breadcrumb = Ruta de navegación
pages = Páginas
first_page = Primera página
previous_page = Página anterior
next_page = Página siguiente
my_account = Mi cuenta
sign_in = Iniciar sesión
sign_out = Salir
section_staff = Personal
section_timeline = Calendario
section_guests = Mis invitados
section_approvals = Aprobaciones
section_reviews = Revisiones
section_settings = Ajustes
language = Idioma
for_help = Si necesita ayuda: { $contact }
privacy = Privacidad
accessibility = Accesibilidad
done = Hecho

## Forms

there_is_a_problem = Hay un problema
error_mark = Error:
optional = (opcional)
save = Guardar
cancel = Cancelar
go_on = Continuar
go_back = Volver
go_to_start = Ir a la página de inicio
saved_now = Guardado ahora:
saved_ticked = marcada
saved_unticked = sin marcar
saved_nothing = nada
show_password = Mostrar la contraseña
copy = Copiar
copied = Copiado
not_copied = No se ha copiado
email_address = Dirección de correo
password = Contraseña
first_name = Nombre
last_name = Apellidos
first_day = Primer día
last_day = Último día
roles = Roles
reason = Motivo
answer = Respuesta

## A form that was kept while its sender signed in again

unsent_heading =
    { $count ->
        [0] No hay ningún formulario pendiente
        [one] Su formulario no se ha enviado
       *[other] Sus formularios no se han enviado
    }
unsent_why = Antes ha tenido que volver a iniciar sesión. Aún no se ha guardado nada, y lo que escribió se conserva.
unsent_send = Enviarlo ahora
unsent_discard = Descartarlo
unsent_none = Un formulario se conserva una hora. Si no envió ni descartó el suyo en ese tiempo, vuelva a rellenarlo.
unsent_kept = Su sesión había caducado, así que el formulario aún no se ha guardado. Vuelva a iniciar sesión y podrá enviar lo que escribió.
unsent_lost = Su sesión había caducado, así que no se ha guardado nada. Inicie sesión y vuelva a hacerlo.
unsent_lost_to_setup = Su formulario no se ha guardado. Vuelva a hacerlo después de este paso.

## Pages that say what went wrong

problem_sent_before = Ese formulario ya se envió
problem_forbidden = No puede hacer esto
problem_not_found = No encontrado
problem_dead_link = Este enlace ya no funciona
problem_ours = Algo ha fallado por nuestra parte
problem_other = No ha funcionado
problem_keeps_happening = Si sigue ocurriendo, avise a su { office }.
dead_reset = Abrirlo no ha cambiado su contraseña. Pida un enlace nuevo y use el último que reciba.
dead_reset_button = Pedir un enlace nuevo
dead_verification = Puede que su dirección ya esté verificada. Si no, inicie sesión y podrá pedir un enlace nuevo.
dead_verification_button = Comprobar mi dirección
dead_proof = Vuelva a lo que estaba haciendo y elija de nuevo «Enviarme un enlace». Abra el enlace nuevo en este navegador.
dead_proof_button = Ir a Mi cuenta
dead_invitation = Si ya ha configurado su cuenta, inicie sesión. Si no, busque un correo nuestro más reciente. Si su acceso ya ha empezado, también puede <a>pedir ayuda por correo</a>.
otherwise_ask = En otro caso, consulte a su { office }.

## Refusals that anyone can meet

unavailable = Staffroom no ha podido terminar esto ahora. Inténtelo de nuevo en un momento.
not_found =
    { $what ->
        [page] Esta página no existe.
       *[other] Este elemento no existe, o ya no está a su alcance.
    }
too_large = La petición supera el límite ({ $limit }).
wrong_method = Esta dirección no admite ese método.
cross_site = Esta petición venía de otro sitio, así que se ha rechazado.
form_broken = El formulario es demasiado grande o no ha llegado entero.
form_not_utf8 = El formulario o la consulta no está en UTF-8.
form_stale = Alguien ha cambiado esto desde que abrió la página, así que no se ha guardado nada. Compruebe lo que hay guardado antes de volver a intentarlo.
form_sent_before = Ya envió este formulario, así que no se ha tramitado de nuevo. Para repetirlo, abra su página otra vez.
not_signed_in = No ha iniciado sesión, o su sesión ha terminado.
dead_link = Este enlace ha caducado, ya se ha usado o lo ha sustituido otro más reciente.
may_not_manage = Ninguno de sus roles le permite gestionar el personal.

## What is wrong with an answer

enter_first_name = Escriba un nombre.
enter_last_name = Escriba los apellidos.
enter_name_for_it = Póngale un nombre.
one_name_only = Deje los apellidos en blanco si la persona tiene un solo nombre.
too_long = Use como máximo { $most } caracteres. Este texto tiene { $length }.
control_character = Quite el carácter de control U+{ $code }.
enter_email = Escriba una dirección de correo.
enter_own_email = Escriba su dirección de correo.
email_only_one = Escriba una sola dirección de correo.
email_no_at = Escriba una dirección como nombre@uni.example: falta la @.
email_bad_domain = Escriba una dirección como nombre@uni.example: lo que sigue a la @ no es un nombre de dominio.
email_bad_mailbox = Escriba una dirección como nombre@uni.example: lo que precede a la @ no es válido.
email_not_ascii = Lo que precede a la @ debe ser ASCII, sin tildes ni eñes: el servicio de correo no puede enviar a otras direcciones.
email_too_long = Una dirección de correo puede tener como máximo { $most } caracteres.
choose_one_of = Elija entre: { $choices }.
choose_a_role = Elija al menos un rol.
role_unknown = El rol { $name } no existe.
role_retiring = El rol { $role } se está eliminando.
give_last_day = Indique un último día.
dates_backwards = El acceso debe empezar antes de terminar: el último día no puede ser anterior al primero.
not_a_bound = { $typed } no es una fecha como 2031-09-15 ni un instante con su desfase, como 2031-09-15T09:00:00Z.
not_a_date = { $typed } no es una fecha escrita como año-mes-día, como 2031-09-15.
no_such_day = El día { $typed } no existe.
year_too_early = El año { $year } es anterior a 1900.
bad_cursor = Esta posición no es de esta lista. Empiece de nuevo por la primera página.
enter_password = Escriba una contraseña.
password_too_short = Use al menos { $least } caracteres. Esta contraseña tiene { $length }.
password_personal = Es sobre todo su nombre o su dirección, que otros conocen. Pruebe con varias palabras sin relación entre sí.
password_common = Esta contraseña es demasiado común o fácil de adivinar. Pruebe con varias palabras sin relación entre sí.
password_wrong = Esta no es su contraseña.

## Signing in

sign_in_for = Para continuar a <strong>{ $name }</strong>.
continue_with = Continuar con { $provider }
or_use_password = o use una contraseña
or = o
forgotten_password_link = ¿Ha olvidado su contraseña?
use_a_passkey = Usar una llave de acceso
use_your_passkey = Usar su llave de acceso
new_here = ¿Es su primera vez? Siga el enlace de su correo de invitación para configurar su cuenta.
enter_your_code = Escriba su código
code = Código
code_hint = Los 6 dígitos de su aplicación de autenticación, o uno de sus códigos de recuperación.
passkey_to_finish = Su cuenta la necesita para terminar de iniciar sesión.
lost_phone = ¿Ha perdido el teléfono y los códigos de recuperación? Pida a su { office } que restablezca su inicio de sesión.
lost_passkey = ¿Ha perdido su llave de acceso? Pida a su { office } que restablezca su inicio de sesión.
signed_out = Ha cerrado la sesión.
sign_in_run_out = Ese inicio de sesión ha caducado. Empiece de nuevo.
no_recovery_codes_left = No le quedan códigos de recuperación. Vuelva a configurar su aplicación ahora para obtener otros nuevos.
wrong_credentials = La dirección de correo o la contraseña no es correcta.
code_required = Indique también el código de su aplicación de autenticación, o un código de recuperación.
enter_code = Escriba el código de su aplicación de autenticación.
wrong_code = Este código no es correcto o ya se ha usado. Espere al siguiente y vuelva a intentarlo.
app_disabled = Tras demasiados códigos incorrectos, su aplicación de autenticación ya no se acepta. Use un código de recuperación, o pida a su { office } que restablezca su inicio de sesión.
wait_seconds =
    { $count ->
        [one] Ha habido demasiados intentos fallidos. Vuelva a intentarlo dentro de { $count } segundo.
       *[other] Ha habido demasiados intentos fallidos. Vuelva a intentarlo dentro de { $count } segundos.
    }
wait_minutes =
    { $count ->
        [one] Ha habido demasiados intentos fallidos. Vuelva a intentarlo dentro de { $count } minuto.
       *[other] Ha habido demasiados intentos fallidos. Vuelva a intentarlo dentro de { $count } minutos.
    }
access_starts = Su acceso empieza el { $date }.
last_day_was = Su último día de acceso fue el { $date }.
access_ended = Su acceso terminó el { $date }.
not_active = Su cuenta no está activa.
expected_access_ask_sponsor = Si esperaba tener acceso ahora, consulte a su responsable, { $sponsor }.
expected_access_ask_office = Si esperaba tener acceso ahora, consulte a su { office }.
needs_second_factor = Su cuenta necesita un segundo factor. Configúrelo antes en Mi cuenta.
needs_passkey = Para esto hace falta su llave de acceso, que solo funciona en las páginas de Staffroom.
use_provider_instead = Continúe con { $providers }. Su cuenta no se puede usar de esta forma.
use_password_instead = Use una contraseña. Su cuenta no se puede usar de esta forma.
no_way_in = No le queda ninguna forma de identificarse. Use «¿Ha olvidado su contraseña?» en la página de inicio de sesión, o pida a su { office } que restablezca su inicio de sesión.
passwords_off = Las contraseñas están desactivadas para su rol, así que continúe con { $providers }. Si le dice que su cuenta no está vinculada, pida a su { office } que restablezca su inicio de sesión.
sign_in_had_no_factor = Su rol necesita un segundo factor, y este inicio de sesión no lo tuvo. Cierre la sesión, continúe con { $providers } y use su segundo factor. Si no puede, pida a su { office } que restablezca su inicio de sesión.
factor_is_at_provider = Su rol necesita un segundo factor, así que continúe con { $providers }. Para usar también su contraseña, configure después una aplicación de autenticación en Mi cuenta.

## Identity providers

leaving_for_provider = Le llevamos a iniciar sesión
not_linked = Esa cuenta de { $provider } no está vinculada a ninguna cuenta de personal.
not_linked_as = Esa cuenta de { $provider }, { $label }, no está vinculada a ninguna cuenta de personal.
not_linked_advice = Si no es la correcta, vuelva a intentarlo. Si tiene una invitación, abra su enlace. Si tiene una contraseña válida, inicie sesión con ella y vincule la cuenta en Mi cuenta. En otro caso, consulte a su { office }.
provider_failed = Ha fallado el inicio de sesión en su proveedor de identidad. Detalle técnico, en inglés: { $detail }
provider_cancelled = { $provider } no ha iniciado su sesión. Se ha cancelado, o usted no lo tiene permitido.
provider_did_not_ask = { $provider } no le ha pedido que vuelva a iniciar sesión. Cierre la sesión allí y vuelva a intentarlo.
provider_other_account = { $provider } ha iniciado sesión con una cuenta distinta de la que está vinculada aquí.
session_ended_while_away = Su sesión aquí terminó mientras estaba fuera.
visit_over = Ese inicio de sesión ya se ha usado, ha caducado o empezó en otro navegador. Empiece de nuevo.
link_your_account = Vincule su cuenta
link_is_required = Uno de sus roles exige ahora iniciar sesión con la cuenta que tiene en su institución. Vincúlela antes de seguir, y antes de cerrar la sesión.
link_provider = Vincular { $provider }
link_no_account = Si no tiene esa cuenta, consulte a su { office }.
link_heading = Vincular su cuenta de { $provider }
link_explanation = A continuación iniciará sesión en { $provider }. Quien pueda usar esa cuenta podrá entrar aquí en su nombre.
linked_notice = Esa cuenta está vinculada. A partir de ahora puede iniciar sesión con ella.
linked_to_another = Esa cuenta está vinculada a otra cuenta de personal. Use una distinta, o pida a su { office } que restablezca el inicio de sesión de la otra.
unlink_heading = Desvincular su cuenta de { $provider }
unlink_explanation = Ya no podrá iniciar sesión con ella, y se cerrarán sus demás sesiones.
unlink_button = Desvincularla
unlinked_notice = Esa cuenta está desvinculada.
last_way_in = No le quedaría ninguna forma de iniciar sesión.

## Invitations, resets and verifying an address

set_your_password = Establezca su contraseña
set_up_your_account = Configure su cuenta
choose_new_password = Elija una contraseña nueva
verify_your_email = Verifique su dirección de correo
reset_is_for = Esto es para <strong>{ $email }</strong>. Se cerrarán todas sus sesiones.
verify_by_password = Escriba su contraseña para confirmar que <strong>{ $email }</strong> es suya.
verify_by_sign_in = Inicie sesión para confirmar que <strong>{ $email }</strong> es suya.
welcome_password = Le damos la bienvenida, { $name }. Iniciará sesión como <strong>{ $email }</strong>.
welcome_provider = Le damos la bienvenida, { $name }. Esta invitación es para <strong>{ $email }</strong>.
no_other_password = Si tiene una cuenta de { $providers }, no necesita otra contraseña.
or_use_your_password = o use su contraseña
or_choose_password = o elija una contraseña
new_password = Contraseña nueva
new_password_hint = Al menos 15 caracteres. Varias palabras sin relación entre sí son seguras y fáciles de recordar.
verify = Verificar
set_password = Establecer la contraseña
create_passkey_instead = Crear una llave de acceso en su lugar
create_passkey_hint = Así iniciará sesión con su huella, su cara, el bloqueo de pantalla o una llave de seguridad, sin contraseña.
ready_with_password = Su contraseña está establecida y su cuenta está lista.
ready_with_passkey = Su llave de acceso está guardada y su cuenta está lista.
ready = Su cuenta está lista.
reset_done = Su contraseña se ha cambiado. Inicie sesión con la nueva.
email_verified = Su dirección de correo está verificada.
expired_heading = Esta invitación ha caducado
expired_offer = Su cuenta le sigue esperando. Podemos enviar un enlace nuevo a la misma dirección de correo.
expired_button = Enviarme un enlace nuevo
check_your_email = Consulte su correo
expired_sent = Un enlace nuevo va de camino a la dirección que recibió su invitación, salvo que ya haya recibido tres en la última hora.
expired_nothing_there = ¿No hay nada? Mire en la carpeta de correo no deseado. Sirve cualquiera de los enlaces nuevos. Si no llega ninguno, consulte a su { office }.
forgotten_heading = Contraseña olvidada
forgotten_offer = Le enviaremos un enlace para elegir una nueva. Si aún no ha aceptado su invitación, se la enviaremos otra vez.
forgotten_button = Enviar el enlace
forgotten_sent = Si esa es la dirección de una cuenta de personal con acceso, un correo va de camino. Lleva un enlace, o dice a quién acudir si no podemos enviarlo.
forgotten_nothing_there = ¿No hay nada? Mire en la carpeta de correo no deseado. Enviamos como máximo tres por hora. Si no llega ninguno, consulte a su { office }.
back_to_sign_in = Volver al inicio de sesión
verify_your_address = Verifique su dirección
verify_why = Las aplicaciones le reconocen por su dirección de correo, así que antes debe demostrar que <strong>{ $email }</strong> es suya. Siga el enlace que se envió allí y continúe después aquí.
verify_through = Si { $provider } tiene esa dirección para usted, <a>continúe con { $provider }</a>.
verify_wrong_address = Si esa dirección es incorrecta, avise a su { office }.
send_new_link = Enviar un enlace nuevo
verify_not_yet = Aún no está verificada. Siga antes el enlace.
new_link_sent = Un enlace nuevo va de camino.
link_just_sent = Se acaba de enviar un enlace. Mire también en el correo no deseado.

## Applications

your_applications = Sus aplicaciones
applications_about = Inicia sesión en ellas con esta cuenta.
applications_none = No hay ninguna que mostrar
applications_expected = Si esperaba alguna, consulte a su { office }.
leaving_for_application = Volviendo a la aplicación
not_admitted = No puede usar { $name }
not_admitted_why = Ha iniciado sesión como { $email }, y ninguno de sus roles da acceso a esta aplicación. Si la necesita, consulte a su { office }.
go_to_staffroom = Ir a Staffroom
sign_in_as_another = Iniciar sesión con otra cuenta
sign_out_question = ¿Cerrar la sesión de Staffroom?
sign_out_explanation = Se pedirá a las aplicaciones en las que inició sesión en este navegador que también la cierren.
stay_signed_in = Mantener la sesión
sign_out_unchecked = Este navegador no tiene sesión en Staffroom, y no se ha podido comprobar la petición de la aplicación. Por eso no se ha avisado a ninguna otra: cierre usted la sesión en cada una.
application_unknown = La aplicación que le ha enviado aquí no está registrada en Staffroom. Avise a quien se encarga de ella.
application_bad_address = La aplicación que le ha enviado aquí no ha dado ninguna de sus direcciones de redirección registradas. Avise a quien se encarga de ella.

## My account

account_wrong = Si algo es incorrecto, avise a su { office }.
language_of_browser = El de mi navegador
language_own_hint = Para estas páginas y para los correos que le enviamos.
language_save = Guardar el idioma
language_saved = Su idioma se ha guardado.
not_verified = Aún sin verificar
no_start_date = Sin fecha de inicio
no_end_date = Sin fecha de fin
access_closes = El acceso termina { $ending }
link_expires = El enlace caduca { $ending }
link_expired = El enlace caducó { $ending }
scopes = Ámbitos
whole_institution = Toda la institución
later_terms = Periodos posteriores
sponsor = Responsable
sponsor_unfit = Ahora no puede actuar como responsable
feed = Fuente de datos
invitation = Invitación
invitation_scheduled = Programada
invitation_sending = Enviándose
invitation_sent = Enviada
invitation_accepted = Aceptada
invitation_expired = Caducada
invitation_failed = Fallida
invitation_bounced = Devuelta
invitation_none = Ninguna
last_signed_in = Último inicio de sesión
signs_in_with = Inicia sesión con
signing_in = Inicio de sesión
linked = Vinculada
not_linked_tag = Sin vincular
link_one = Vincular<span> { $provider }</span>
unlink_one = Desvincular<span> { $provider }</span>
link_offer = Inicie sesión con la cuenta que tiene allí
link_needed = Su rol exige iniciar sesión así, de modo que vincúlela antes de cerrar la sesión
on = Activado
off = Desactivado
not_set = Sin configurar
passwords_are_off = Las contraseñas están desactivadas para su rol
change_password = Cambiar la contraseña
change_your_password = Cambie su contraseña
set_a_password = Establecer una contraseña
current_password = Contraseña actual
owner_needs_password = Tiene el rol de propietario, así que necesita una contraseña. Le permite entrar cuando su proveedor de identidad no funciona.
password_ends_sessions = Su sesión sigue abierta aquí y se cierra en todos los demás sitios.
password_changed = Su contraseña se ha cambiado y se han cerrado sus demás sesiones.
password_set = Su contraseña está establecida y se han cerrado sus demás sesiones.
sessions = Dónde tiene sesión iniciada
browser_on = { $browser } en { $system }
unknown_program = Programa desconocido
session_since = Desde el { $time }
this_browser = Este navegador
end_session = Cerrar<span> la sesión en { $browser }, abierta el { $time }</span>
end_other_sessions = Cerrar todas las demás sesiones
session_ended = Esa sesión se ha cerrado.
other_sessions_ended = Se han cerrado sus demás sesiones.
roles_allow = Lo que permiten sus roles
other_permissions =
    { $count ->
        [one] { $count } permiso en sus aplicaciones
       *[other] { $count } permisos en sus aplicaciones
    }
power_support = Ayudar al personal a iniciar sesión
power_view = Ver el personal
power_change = Gestionar el personal
power_roles = Definir roles, ámbitos y campos
power_audit = Leer el registro

## Showing that it is you

proof_required_of_all = Todo el mundo necesita esto antes de seguir.
proof_required_by_role = Uno de sus roles exige esto antes de seguir.
proof_password_hint = Para asegurarnos de que es usted.
proof_passkey_instead = Usar su llave de acceso en su lugar
proof_first = Antes demuestre que es usted.
proof_by_link = Enviarme un enlace
proof_cannot = Si no puede, pida a su { office } que restablezca su inicio de sesión.
proof_no_way = No le queda ninguna forma de identificarse. <a>Pida una contraseña</a>.
proof_link_sent = Le hemos enviado un enlace. Ábralo en este navegador.
confirm_it_is_you = Confirme que es usted
proof_link_effect = Durante cinco minutos, este navegador podrá cambiar cómo inicia sesión <bdi>{ $name }</bdi>.
confirm_and_continue = Confirmar y continuar
proof_too_old = Hace más de cinco minutos que se identificó. Continúe antes con { $providers }.
proof_not_by_link = Un enlace por correo no sirve para identificarle. Vuelva y use lo que ofrece esa página.

## The second factor

second_factor = Segundo factor
authenticator_app = Aplicación de autenticación
app_turned_off = Aplicación desactivada
app_turned_off_why = Tras 100 códigos incorrectos, solo sirven sus códigos de recuperación. Cambie a otra aplicación, o configure de nuevo la misma.
factor_needed_note = Su cuenta lo necesita
factor_offer = Un código de su teléfono, cada vez que inicie sesión
factor_is_passkey = Su llave de acceso es su segundo factor
set_up_app = Configurar una aplicación
move_app = Cambiar de aplicación
remove = Quitar
remove_it = Sí, quitar
factor_set_up = Configurar un segundo factor
factor_set_up_why = Para iniciar sesión hará falta también un código de una aplicación de autenticación de su teléfono.
factor_or_passkey = O <a>añada una llave de acceso</a>, que no necesita aplicación y resiste el phishing.
factor_move = Cambiar a otra aplicación de autenticación
factor_move_why = Su aplicación y sus códigos de recuperación actuales sirven hasta que se configure la nueva.
factor_remove = Quitar su segundo factor
factor_remove_why = Ya no hará falta un código para iniciar sesión.
factor_removed = Su segundo factor se ha quitado.
factor_on = Su segundo factor está activado
scan_heading = Escanee el código QR
scan_how = En una aplicación de autenticación de su teléfono, añada una cuenta y apunte aquí con la cámara.
scan_picture = Código QR para su aplicación de autenticación
scan_same_phone = ¿Ya está en ese teléfono? <a>Abra esto en su aplicación de autenticación</a>.
scan_key = Si nada de eso funciona, escriba esta clave:
scan_code_hint = Los 6 dígitos que muestra ahora la aplicación.
scan_button = Activarlo
scan_wrong_code = Este código no es correcto. Compruebe la hora de su teléfono y pruebe con el siguiente.
setup_not_started = No se está configurando ningún segundo factor, o se ha tardado más de 15 minutos. Empiece de nuevo.
no_second_factor = No tiene ningún segundo factor.
factor_must_stay = Su cuenta necesita un segundo factor. Puede sustituir el suyo, pero no quitarlo.
recovery_codes = Códigos de recuperación
codes_left =
    { $count ->
        [one] Queda { $count }
       *[other] Quedan { $count }
    }
codes_get = Obtener códigos nuevos
codes_get_heading = Obtener códigos de recuperación nuevos
codes_get_why = Los que tiene ahora dejarán de funcionar.
codes_new = Sus nuevos códigos de recuperación
codes_keep = Si pierde el teléfono, cada uno de estos códigos sustituye una vez a la aplicación. Imprímalos o guárdelos en un gestor de contraseñas. <strong>No se volverán a mostrar.</strong>
codes_kept = Ya los he guardado

## Passkeys

passkey = Llave de acceso
passkeys = Llaves de acceso
passkeys_about = Una llave de acceso inicia su sesión con su huella, su cara, el bloqueo de pantalla o una llave de seguridad. Resiste el phishing.
passkey_added_at = Añadida el { $time }
passkey_added_needed = Añadida el { $time }. No puede prescindir de ella hasta que añada otra
rename_one = Renombrar<span> { $name }</span>
remove_one = Quitar<span> { $name }</span>
passkey_add = Añadir una llave de acceso
passkey_add_why = Inicia su sesión con su huella, su cara, el bloqueo de pantalla o una llave de seguridad. Una contraseña sola ya no bastará.
passkey_create_heading = Cree su llave de acceso
passkey_create_where = Su navegador le pregunta dónde guardarla. Solo funciona en <strong>{ $domain }</strong>, y dejaría de hacerlo si esa dirección cambiara.
passkey_name = Nombre
passkey_name_hint = Para distinguirla de las demás, como Portátil del trabajo.
passkey_create = Crear la llave de acceso
passkey_added = Su llave de acceso se ha añadido.
passkey_rename = Renombre su llave de acceso
passkey_renamed = Su llave de acceso se ha renombrado.
passkey_remove = Quitar la llave de acceso «{ $name }»
passkey_remove_why = Ya no servirá para iniciar sesión, y se cerrarán sus demás sesiones. Bórrela también de su dispositivo.
passkey_removed = Esa llave de acceso se ha quitado.
passkey_unsupported = Este navegador no puede usar llaves de acceso. Pruebe con otro.
passkey_on_device = Este dispositivo ya tiene una llave de acceso para su cuenta.
passkey_cancelled = No se ha usado ninguna llave de acceso. Se ha cancelado, o este dispositivo no ha podido hacerlo. Puede volver a intentarlo.
passkey_refused = Esa llave de acceso no se ha aceptado. Vuelva a intentarlo o use otra.
passkey_proof_too_old = Hace más de 15 minutos que se identificó. Empiece de nuevo.
passkey_too_slow = Se ha tardado demasiado, o empezó en otro navegador. Vuelva a intentarlo.
passkey_unknown = Esa llave de acceso no se conoce aquí. Puede que se haya quitado, o que se haya restablecido su inicio de sesión.
passkey_of_another = Esa llave de acceso es de otra persona. Use la suya.
passkey_missing = No se ha dado ninguna llave de acceso. Vuelva a intentarlo.
passkey_must_stay = Uno de sus roles exige una llave de acceso. Añada otra antes de quitar esta.
passkeys_too_many = Ya tiene el máximo de llaves de acceso. Quite antes una.
passkey_taken = Esta llave de acceso ya se usa aquí.

## A sponsor's list

guests_about = El acceso de cada persona termina tras su último día, salvo que usted lo prorrogue. Antes se lo recordamos por correo.
invite_a_guest = Invitar a una persona
invite_a_list = Invitar a varias personas
sponsor_leaves = Su propio último día es el { $date }, y no puede prorrogar a nadie más allá. Traspase a quienes necesiten más tiempo, o <a>a todos</a>.
requests_waiting =
    { $count ->
        [one] Pendiente de aprobación: { $count } persona.
       *[other] Pendientes de aprobación: { $count } personas.
    }
requests_declined =
    { $count ->
        [one] Sin aprobar: { $count } persona.
       *[other] Sin aprobar: { $count } personas.
    }
see_your_requests = Ver sus solicitudes
name_or_email = Nombre o dirección de correo
search = Buscar
clear = Borrar
guests_no_match = Ninguno de sus invitados coincide
guests_search_hint = Escriba el principio de un nombre o de una dirección de correo.
guests_none = No tiene ningún invitado
guests_will_be_listed = Las personas a las que invite aparecerán aquí.
guests_ask_to_sponsor = Para ser responsable de alguien, consulte a su { office }.
some_of_people =
    { $total ->
        [one] { $count } de { $total } persona
       *[other] { $count } de { $total } personas
    }
tick_one = Marcar a { $name }
guest_last_day = Último día: <strong>{ $date }</strong>
no_last_day = ninguno
today = Hoy
tomorrow = Mañana
in_days =
    { $count ->
        [one] Dentro de { $count } día
       *[other] Dentro de { $count } días
    }
back_on = Vuelve el { $date }
next_term = Periodo siguiente: { $term }
stage_starting = Empieza más tarde
stage_starts_on = Empieza el { $date }
stage_invited = Invitación enviada
stage_active = Acceso activo
stage_between_terms = Entre periodos
stage_ended = Acceso terminado
stage_suspended = Acceso suspendido
stage_bounced = Invitación devuelta
stage_expired = Invitación caducada
renew_one = Prorrogar<span> el acceso de { $name }</span>
bring_back_one = Readmitir<span> a { $name }</span>
end_one = Terminar<span> el acceso de { $name }</span>
invite_one_again = Invitar de nuevo<span> a { $name }</span>
correct_one = Corregir la dirección<span> de { $name }</span>
book_one = Reservar otro periodo<span> para { $name }</span>
hand_over_one = Traspasar<span> a { $name }</span>
with_those_ticked = Con las personas marcadas:
renew_ticked = Prorrogar<span> el acceso de las personas marcadas</span>
end_ticked = Terminar<span> el acceso de las personas marcadas</span>
hand_over_ticked = Traspasar<span> a las personas marcadas</span>
hand_over_everyone = Si se marcha, <a>traspase a todos</a> a un colega.
tick_someone = Marque al menos a una persona.
tick_fewer = Marque como máximo a { $most } personas.

## Inviting guests

invite = Invitar
invite_about = Usted será su responsable. La persona recibirá un correo ahora, o en su primer día si aún no ha llegado. Quien ya fue invitado conserva su cuenta si indica el mismo nombre y la misma dirección.
no_guest_roles = Aún no hay ningún rol abierto a invitados. Consulte a su { office }.
only_one_name = Tiene un solo nombre
email_hint = Sus enlaces llegan aquí, y con ella inicia sesión.
language_not_set = Sin indicar
language_hint = Para los correos y las páginas de esta persona, que podrá cambiarlo.
role_days =
    { $count ->
        [one] Hasta { $count } día a partir de hoy
       *[other] Hasta { $count } días a partir de hoy
    }
role_needs_approval = Necesita aprobación
first_day_hint = Déjelo en blanco para empezar ahora.
first_day_later_hint = Después de su último día actual.
last_day_hint = Podrá prorrogarlo más adelante.
reason_for_approver = Para quien aprueba, si un rol lo necesita. Se guarda en el historial del invitado.
book_later_term = Reservar otro periodo
book_about = El último día de esta persona es el { $date }. No tendrá acceso entre ese día y el primer día que usted indique aquí.
book = Reservar
guest_added = Se ha añadido a { $name }.
guest_returned = { $name } tiene un periodo nuevo, en la cuenta que ya tenía.
guest_booked = Se ha reservado otro periodo para { $name }.
guest_asked = Su solicitud para { $name } está pendiente de aprobación. Le enviaremos la respuesta por correo.
guest_emailed_later = Esta persona recibirá un correo el { $date } e iniciará sesión como antes.
guest_emailed_now = Esta persona recibe un correo ahora e inicia sesión como antes.
guest_invited_later = Su invitación saldrá el { $date }.
guest_invited_now = Una invitación va de camino a { $email }.
list_people = Personas
list_about = Todos reciben los mismos roles y fechas. Verá cómo se ha leído la lista antes de que se invite a nadie.
list_hint = Un nombre y una dirección de correo en cada línea, hasta 100. Puede pegarlos de una hoja de cálculo o de un correo.
list_rest = Los demás siguen abajo.
list_check = Comprobar la lista
list_question =
    { $count ->
        [one] ¿Invitar a { $count } persona?
       *[other] ¿Invitar a { $count } personas?
    }
list_bold = Los apellidos van en negrita.
list_needs_approval = Nadie recibe un correo hasta que se le apruebe.
nothing_saved_yet = Aún no se ha guardado nada.
list_ask = Pedir la aprobación
list_invite = Invitarlas
list_change = Cambiar la lista
list_size = Pegue entre 1 y { $most } personas. Esta lista tiene { $count }.
list_twice = Esta dirección está dos veces en la lista.
list_invited =
    { $count ->
        [one] Ha invitado a { $count } persona.
       *[other] Ha invitado a { $count } personas.
    }
list_asked =
    { $count ->
        [one] Su solicitud para { $count } persona está pendiente de aprobación. Le enviaremos la respuesta por correo.
       *[other] Su solicitud para { $count } personas está pendiente de aprobación. Le enviaremos la respuesta por correo.
    }
address_heading = Corregir la dirección de { $name }
address_about = Su invitación va a la dirección nueva, y cualquier enlace anterior deja de funcionar.
address_needs_approval = La dirección nueva debe aprobarse, igual que un invitado nuevo. Hasta entonces no cambia nada.
address_save = Guardar la dirección
address_corrected = La dirección se ha corregido.
address_unchanged = La dirección no ha cambiado, así que no se ha enviado nada.
resend_title = Invitar de nuevo a { $name }
resend_question = ¿Invitar de nuevo a <bdi>{ $name }</bdi>?
resend_about = Un enlace nuevo va a { $email }, y cualquier enlace anterior deja de funcionar. Su último día no cambia.
resend_correct = La anterior no llegó. Si la dirección es incorrecta, <a>corríjala</a>.
resend_have_corrected = La anterior no llegó. Si la dirección es incorrecta, pida a su { office } que la corrija.
resend_renew_first = Su acceso ha terminado. <a>Prorróguelo</a> antes.
resend_nothing = No tiene ninguna invitación que usted pueda enviar. Si no puede entrar, consulte a su { office }.

## Renewing, ending and handing over

renew_title = Prorrogar el acceso de { $names }
end_title = Terminar el acceso de { $names }
hand_over_title = Traspasar a { $names }
renew_question =
    { $count ->
        [0] No hay ningún acceso que prorrogar
        [1] ¿Prorrogar el acceso de { $name }?
       *[other] ¿Prorrogar el acceso de { $count } personas?
    }
end_question =
    { $count ->
        [0] No hay ningún acceso que terminar
        [1] ¿Terminar el acceso de { $name }?
       *[other] ¿Terminar el acceso de { $count } personas?
    }
hand_over_question =
    { $count ->
        [0] No hay nadie a quien traspasar
        [1] ¿Traspasar a { $name }?
       *[other] ¿Traspasar a { $count } personas?
    }
renew = Prorrogar
end_now = Terminar el acceso ahora
hand_over = Traspasar
last_day_now = Último día actual: { $date }.
renewable_until = Puede prorrogar hasta el { $date }.
left_as_they_are = Sin cambios
left_why = Su acceso ya ha terminado, o solo la administración puede hacer esto.
new_last_day = Nuevo último día
new_last_day_hint = Déjelo en blanco para prorrogar todo lo posible.
end_about = Sus sesiones se cierran al instante. Solo su { office } puede devolverles el acceso.
end_reason_hint = Se guarda en su historial, para que lo lea la administración.
hand_over_about = Conservan sus fechas y salen de su lista.
new_sponsor = Dirección de correo del nuevo responsable
new_sponsor_hint = Un colega que pueda invitar. Le diremos por correo de quién responde ahora.
renewed =
    { $count ->
        [1] Ha prorrogado el acceso de { $name }.
       *[other] Ha prorrogado el acceso de { $count } personas.
    }
renewed_until =
    { $count ->
        [1] Ha prorrogado el acceso de { $name } hasta el { $date }.
       *[other] Ha prorrogado el acceso de { $count } personas hasta el { $date }.
    }
ended =
    { $count ->
        [1] El acceso de { $name } ha terminado.
       *[other] El acceso de { $count } personas ha terminado.
    }
handed_over =
    { $count ->
        [1] Ha traspasado a { $name }. Su nuevo responsable recibirá un correo.
       *[other] Ha traspasado a { $count } personas. Su nuevo responsable recibirá un correo.
    }

## What a sponsor cannot do

may_not_invite = Ninguno de sus roles le permite invitar.
guest_cannot_sponsor = Un invitado no puede ser responsable de nadie.
not_for_sponsors = Un responsable no puede cambiar esto. Consulte a su { office }.
role_not_open = Uno de estos roles lo da y lo prorroga la administración, no un responsable.
cut_short = La administración adelantó el último día de esta persona, así que solo la administración puede prorrogarlo.
office_ends = Esta persona tiene un rol que solo la administración puede terminar.
office_invites = Solo la administración puede invitar a esta persona.
office_hands_over = Solo la administración puede dar otro responsable a esta persona.
office_books = Solo la administración puede dar otro periodo a esta persona. Consulte a su { office }.
office_reactivates = Esta persona no tiene acceso ahora, y solo la administración puede devolvérselo.
office_corrects = Solo puede corregir la dirección de alguien a quien usted invitó y que nunca ha aceptado. Consulte a su { office }.
enter_new_sponsor = Escriba la dirección de correo del nuevo responsable.
unfit_new_sponsor = Indique la dirección de un colega que pueda invitar en la misma parte de la institución y que se quede tanto tiempo como el invitado. Para cualquier otra persona, consulte a su { office }.
longer_than_new_guest = Esta persona tiene acceso durante más tiempo del que usted podría dar a un invitado nuevo. Consulte a su { office }.
must_be_invited_again = Su acceso ha terminado y su rol necesita aprobación, así que hay que volver a invitarle.
nothing_to_extend = Esta persona no tiene un último día que prorrogar.
no_further_yet = Aún no se puede prorrogar más su acceso. { $why }
day_too_late = Elija como muy tarde el { $date }. { $why }
limit_next_term = Después empieza su siguiente periodo.
limit_role_ends = Su rol termina entonces, y solo la administración puede prorrogarlo.
limit_days =
    { $count ->
        [one] Un responsable puede dar estos roles por { $count } día a partir de hoy.
       *[other] Un responsable puede dar estos roles por { $count } días a partir de hoy.
    }
limit_own_last_day = Un invitado no puede quedarse más allá del último día de usted.
day_has_passed = Ese día ya ha pasado. Elija hoy o un día posterior.
day_not_later = El último día de esta persona ya es el { $date }. Elija uno posterior.
first_day_has_passed = Ese primer día ya ha pasado. Compruebe el año, o déjelo en blanco para empezar ahora.
later_term_roles = Un periodo posterior lleva los roles que la persona tiene ahora. Elija esos.
email_not_for_sponsors = No puede invitar a nadie con esta dirección. Consulte a su { office }.
email_of_own_guest = Uno de sus invitados tiene esta dirección. Prorrogue su acceso o, para reservar otro periodo, indique el mismo nombre y un primer día posterior a su último.
email_taken = Otro perfil tiene esta dirección de correo. Puede ser de alguien con el acceso suspendido.
is_suspended = El acceso de esta persona está suspendido. Antes hay que reactivarlo.
already_suspended = El acceso de esta persona ya está suspendido.
access_not_started = El acceso de esta persona no ha empezado. Hay que cambiar su primer día para que empiece ahora.
already_confirmed = Esta persona ya ha aceptado su invitación y verificado su dirección de correo.
is_erased = Este perfil se ha borrado y ya no se puede cambiar. Añada a la persona de nuevo.

## Requests and approvals

your_requests = Sus solicitudes
requests_none = No hay ninguna pendiente. Las personas aprobadas están entre sus invitados.
request_refused = Rechazada
request_lapsed = Sin respuesta
request_waiting = Pendiente
request_reason = Motivo: «{ $reason }»
request_awaits = Debe aprobarla: { $roles }
withdraw_ticked = Retirar las marcadas
withdrawn = Se ha retirado lo que marcó.
withdrawn_late = Una solicitud que marcó ya se había aprobado o eliminado. Las demás se han retirado.
request_needs_reason = Indique un motivo, porque esta invitación debe aprobarse.
requests_too_many = Como máximo puede tener { $most } solicitudes pendientes a la vez. Retire algunas o espere las respuestas.
kind_new = Invitado nuevo
kind_return = Invitado que vuelve
kind_later_term = Otro periodo
kind_address = Dirección corregida
request_terms = { $roles }: { $dates }
request_terms_unscoped = { $roles }, sin un ámbito concreto: { $dates }
request_terms_scoped = { $roles }, en { $scopes }: { $dates }
approvals_about = Los responsables piden acceso para estos invitados. Una solicitud caduca a los 14 días.
approvals_asks =
    { $count ->
        [1] <bdi>{ $sponsor }</bdi> pide acceso para <bdi>{ $name }</bdi>
       *[other] <bdi>{ $sponsor }</bdi> pide acceso para { $count } personas
    }
approvals_form = Responder a la solicitud para { $names }
your_reason = Su motivo
your_reason_hint = Si aprueba, se guarda en su historial. Si rechaza, lo ve el responsable.
approve = Aprobar
refuse = Rechazar
approvals_for_another = Esto espera a otra persona con el rol { $roles }. Si nadie puede responder, dé ese rol a alguien cuyos ámbitos cubran al invitado, o <a>añádalo usted</a>.
nothing_waiting = No tiene nada pendiente
approvals_none = Le avisamos por correo cuando haya una solicitud que pueda decidir.
choose_verdict = Elija «Aprobar» o «Rechazar».
requests_gone =
    { $count ->
        [one] { $count } solicitud fue decidida por otra persona, retirada o cambiada mientras esta página estaba abierta.
       *[other] { $count } solicitudes fueron decididas por otra persona, retiradas o cambiadas mientras esta página estaba abierta.
    }
request_outdated = El responsable ya no podría hacer esto: han cambiado sus derechos, las fechas o el invitado. Rechácela, y podrá volver a pedirlo.
refused =
    { $count ->
        [1] Ha rechazado a { $name }. Se avisará a su responsable.
       *[other] Ha rechazado a { $count } personas. Se avisará a su responsable.
    }
approved =
    { $count ->
        [1] Ha aprobado a { $name }. Se avisará a su responsable.
       *[other] Ha aprobado a { $count } personas. Se avisará a su responsable.
    }
approved_in_part =
    { $count ->
        [1] Ha aprobado a { $name }. Alguien con otro rol debe aprobarlo también.
       *[other] Ha aprobado a { $count } personas. Alguien con otro rol debe aprobarlo también.
    }

## A reviewer's pages

reviews_heading = Revisiones de accesos
reviews_about = Una revisión pregunta a alguien si cada persona debe conservar su acceso, y registra la respuesta.
reviews_none = Aún no hay revisiones
reviews_none_about = Le avisamos por correo cuando tenga una que responder.
reviews_count =
    { $count ->
        [one] { $count } revisión
       *[other] { $count } revisiones
    }
reviews_count_here =
    { $count ->
        [one] { $count } revisión en esta página
       *[other] { $count } revisiones en esta página
    }
reviews_name = Revisión
reviews_status = Estado
reviews_due = Plazo
reviews_answered = Respondidas
reviews_started = Iniciada el { $time }
reviews_repeats = Se repite el { $date }
reviews_progress = { $count } de { $total }
reviews_yours =
    { $count ->
        [one] Responder por { $count } persona
       *[other] Responder por { $count } personas
    }
reviews_see = Ver la revisión
review_is_open = Abierta
review_is_waiting = A la espera de una decisión
review_is_ending = Cerrándose
review_is_closed = Cerrada
review_title = Revisión: { $name }
review_heading = Revisión: <bdi>{ $name }</bdi>
review_question =
    { $count ->
        [1] ¿Debe esta persona conservar su acceso?
       *[other] ¿Deben estas { $count } personas conservar su acceso?
    }
review_due = Responda como muy tarde el { $date }.
review_was_due = El plazo venció el { $date }.
review_later = Puede dejar algunas para más tarde.
review_more = Las siguientes aparecen cuando guarde estas { $count }.
review_closed = Esta revisión se ha cerrado
review_closed_about = Ya no admite respuestas.
review_none = Le avisamos por correo si eso cambia.
review_roles_lost = Desde entonces ha perdido { $roles }, y «Conservar» no lo devuelve.
review_roles_since =
    { $count ->
        [one] Su respuesta no aprueba { $count } rol dado desde que empezó esta revisión.
       *[other] Su respuesta no aprueba { $count } roles dados desde que empezó esta revisión.
    }
review_access = Acceso: { $dates }
review_last_sign_in = Último inicio de sesión: { $time }
review_never_signed_in = Último inicio de sesión: nunca
review_answer_for = Respuesta para { $name }
review_roles_to_remove = Roles que quitar a { $name }
review_keep = Conservar
review_remove_role = Quitar un rol
review_end = Terminar
review_reason_hint = Se guarda en el historial de cada persona por la que responde ahora.
review_effect = Sus respuestas surten efecto al instante, y solo la administración puede revertirlas.
review_save = Guardar mis respuestas
review_saved =
    { $count ->
        [one] Su respuesta para { $count } persona se ha guardado y ha surtido efecto.
       *[other] Sus respuestas para { $count } personas se han guardado y han surtido efecto.
    }
review_choose = Elija una respuesta para al menos una persona.
review_overtaken = Algunas respuestas no se han guardado. Mientras esta página estaba abierta, esas filas se decidieron o pasaron a otra persona, o la revisión se cerró.
review_choose_role = Elija el rol que quiere quitar.
review_shown_roles_only = Elija solo entre los roles que muestra esta fila.
review_last_role = El último rol no se puede quitar. Elija «Terminar».
review_only_takes = Una revisión solo quita, y esto le dejaría un rol o un tiempo que no tiene. Elija «Terminar».

## Every mail

mail_hello = Hola, { $name }:
mail_hello_marked = Hola, <bdi>{ $name }</bdi>:
mail_button = { $label }:
mail_copy_address = O copie esta dirección en su navegador:
mail_more = Y { $count } más.
mail_last_day = Su último día de acceso es el { $date }.
mail_access_ends = Su acceso termina { $ending }.
mail_unexpected_tell = Si no se lo esperaba, avise enseguida a su { office }.
mail_unexpected_ignore = Si no esperaba este mensaje, puede ignorarlo.
mail_reminder = Recordatorio: { $subject }

## Mails with a link

invitation_subject = Configure su cuenta de personal de { $institution }
invitation_made = { $institution } le ha creado una cuenta de personal.
invitation_added_by = Le ha dado de alta { $name } ({ $email }).
invitation_added_by_key = Se le ha dado de alta automáticamente, mediante «{ $key }».
invitation_privacy = Cómo usamos sus datos: { $url }
invitation_by_password = Elija una contraseña para empezar a usarla. Iniciará sesión como { $email }.
invitation_by_either = Para empezar a usarla, continúe con su cuenta de { $providers }, o elija una contraseña para { $email }.
invitation_by_provider = Para empezar a usarla, continúe con su cuenta de { $providers }.
invitation_unused = Aún no ha usado su invitación, y caduca pronto.
invitation_again_subject = Vuelva a configurar su inicio de sesión en { $institution }
invitation_again = Se ha restablecido el inicio de sesión de su cuenta de personal de { $institution }.
link_works_once = El enlace sirve una sola vez y caduca { $ending }.
link_then_open = Después, ábralo para pedir uno nuevo.
link_then_ask = Después, pida uno nuevo a su { office }.
verification_subject = Verifique su dirección de correo para { $institution }
verification_ask = Verifique que { $email } es la dirección de su cuenta de personal de { $institution }.
verification_takes_password = Se le pedirá su contraseña.
verification_takes_new_password = Se le pedirá que elija una contraseña.
verification_takes_proof = Se le pedirá que se identifique.
verification_takes_provider = Se le pedirá que inicie sesión con { $providers }.
reset_subject = Restablezca su contraseña de { $institution }
reset_asked = Alguien ha pedido restablecer la contraseña de su cuenta de personal de { $institution }.
reset_not_you = Si no ha sido usted, puede ignorar este mensaje: su contraseña no cambia.
proof_subject = Confirme que es usted en { $institution }
proof_asked = Alguien con sesión en su cuenta de personal de { $institution } quiere cambiar cómo inicia sesión.
proof_same_browser = Ábralo en el mismo navegador. El enlace sirve una sola vez y caduca { $ending }.
proof_not_you = Si no ha sido usted, cierre todas las demás sesiones en Mi cuenta y avise a su { office }.
no_link_subject = Inicio de sesión en { $institution }
no_link_asked = Alguien ha pedido ayuda para iniciar sesión en su cuenta de personal de { $institution }.
no_link_ask_sponsor = No ha aceptado su invitación, y nosotros no podemos enviar otra. Use su enlace si no ha caducado. Si no, pida a su responsable, { $sponsor }, que le envíe una nueva.
no_link_ask_office = No ha aceptado su invitación, y nosotros no podemos enviar otra. Use su enlace si no ha caducado. Si no, pida a su { office } que le envíe una nueva.
no_link_unverified = Esta dirección no se ha verificado, así que no podemos enviarle un enlace para restablecer la contraseña. Pida ayuda a su { office }.
no_link_not_linked = Su cuenta debe usar { $providers }, y aún no está vinculada. Pruébelo en la página de inicio de sesión. Si no funciona, pida a su { office } que restablezca su inicio de sesión.
no_link_uses_provider = Usted inicia sesión con { $providers }, así que aquí no hay contraseña que restablecer. Elija esa opción en la página de inicio de sesión. Si no funciona, consulte a su { office }.
no_link_not_you = Si no ha sido usted, puede ignorar este mensaje.

## Mails about someone's own sign-in

sign_in_reset_subject = Se ha restablecido su inicio de sesión en { $institution }
sign_in_reset = El inicio de sesión de su cuenta de personal de { $institution } fue restablecido por { $by } el { $time }. La contraseña, la cuenta vinculada y el segundo factor que tuviera ya no sirven.
by_operator = el operador de Staffroom
by_program = el programa con la clave de API «{ $key }»
sign_in_reset_still_yours = La cuenta sigue siendo suya.
security_subject = { $what } en { $institution }
security_when = { $what }. Ocurrió el { $time }, en su cuenta de personal de { $institution }.
security_not_you = Si no ha sido usted, pida enseguida a su { office } que restablezca su inicio de sesión.
security_password = Se cambió su contraseña
security_signed_out = Se han cerrado todas sus demás sesiones.
security_factor_set = Se configuró un segundo factor
security_factor_set_so = Para iniciar sesión hace falta ahora un código de esa aplicación de autenticación. La aplicación y los códigos de recuperación anteriores ya no sirven.
security_factor_removed = Se quitó su segundo factor
security_factor_removed_so = Ya no hace falta un código para iniciar sesión.
security_passkey_added = Se añadió una llave de acceso
security_passkey_added_so = Quien pueda desbloquearla puede entrar en su nombre. Una contraseña sola ya no basta.
security_passkey_removed = Se quitó una llave de acceso
security_codes_replaced = Se sustituyeron sus códigos de recuperación
security_codes_replaced_so = Los anteriores ya no sirven.
security_code_used = Se usó un código de recuperación
security_code_used_so =
    { $count ->
        [one] Le queda { $count } código.
       *[other] Le quedan { $count } códigos.
    }
security_wrong_codes = Se dieron cinco códigos incorrectos
security_wrong_codes_so = Cada uno vino tras su contraseña correcta. Si no ha sido usted, alguien conoce esa contraseña: cámbiela ya.
security_app_off = Se desactivó su aplicación de autenticación
security_app_off_so = Se dieron cien códigos incorrectos seguidos tras su contraseña correcta. Inicie sesión con un código de recuperación, cambie su contraseña y vuelva a configurar la aplicación.
security_linked = Se vinculó su cuenta de { $provider }
security_linked_so = Ya puede iniciar sesión con { $provider }.
security_linked_as = Ya puede iniciar sesión con { $provider }, como «{ $label }».
security_unlinked = Se desvinculó su cuenta de { $provider }
security_unlinked_so = Ya no puede iniciar sesión con { $provider }, y se han cerrado sus demás sesiones.
address_changed_subject = Ha cambiado la dirección de correo de su cuenta de { $institution }
address_changed = Su cuenta de personal de { $institution } tiene ahora otra dirección de correo. Ya no puede iniciar sesión con esta.

## Mails about access starting and ending

started_subject = Su acceso en { $institution } ha empezado
started_with_password = Su cuenta de personal de { $institution } ya está activa. Inicie sesión con la contraseña que ya tiene.
started_as_before = Su cuenta de personal de { $institution } ya está activa. Inicie sesión como antes.
extended_subject = Su acceso en { $institution } se ha prorrogado
extended = Su responsable ha prorrogado su cuenta de personal de { $institution }. Inicie sesión como antes.
ending_subject = Su acceso en { $institution } termina el { $date }
ending_for_good = Después no podrá iniciar sesión en su cuenta de personal de { $institution }.
ending_until_next = Después no podrá iniciar sesión en su cuenta de personal de { $institution } hasta que empiece su siguiente periodo, el { $date }.
ending_ask_sponsor = Si lo necesita más tiempo, pida a su responsable, { $sponsor }, que cambie la fecha. Si no, no tiene que hacer nada.
ending_ask_office = Si lo necesita más tiempo, pida a su { office } que cambie la fecha. Si no, no tiene que hacer nada.
roles_ending_subject =
    { $count ->
        [one] Uno de sus roles termina pronto en { $institution }: { $roles }
       *[other] Varios de sus roles terminan pronto en { $institution }: { $roles }
    }
roles_ending =
    { $count ->
        [one] Uno de sus roles termina { $ending }: { $roles }. Después podrá seguir iniciando sesión.
       *[other] Varios de sus roles terminan { $ending }: { $roles }. Después podrá seguir iniciando sesión.
    }
unused_subject = Inicie sesión como muy tarde el { $date } para conservar su cuenta de { $institution }
unused_warning = { $institution } suspende las cuentas de personal que no se usan. La suya se suspenderá si no inicia sesión antes de que acabe el { $date } ({ $zone }).
unused_once = Basta con iniciar sesión una vez.
unused_not_set_up = Aún no ha configurado su cuenta. Use el enlace de su invitación, o pida uno nuevo a su { office }.
unused_nothing_deleted = No se borra nada, y su { office } puede reactivar una cuenta suspendida.

## Mails to sponsors, and to whoever set a date

digest_subject =
    { $count ->
        [one] El acceso de { $count } persona termina pronto en { $institution }
       *[other] El acceso de { $count } personas termina pronto en { $institution }
    }
digest_roles_subject =
    { $count ->
        [one] Un rol termina pronto para { $count } persona en { $institution }
       *[other] Un rol termina pronto para { $count } personas en { $institution }
    }
digest_roles = Usted puso a cada rol de abajo un último día, para el que falta una semana o menos. Para conservar uno, cambie ese día en el perfil de la persona.
digest_renewable = Usted es responsable de las personas de abajo. Salvo que lo prorrogue, su acceso termina el día indicado.
digest_fixed = Usted es responsable de las personas de abajo, pero ahora no puede prorrogar su acceso. Termina el día indicado. Si necesitan más tiempo, consulte a su { office }.
digest_see_guests = Ver sus invitados
digest_renew_or_end = Prorrogar o terminar su acceso
digest_role_not_needed = Si ya no lo necesitan, no tiene que hacer nada.
digest_access_not_needed = Si ya no necesitan acceso, no tiene que hacer nada.
digest_dates = Usted fijó las fechas de abajo, y para cada una falta una semana o menos.
digest_see_ending = Ver quién termina pronto
digest_see_ending_at = Vea quién termina pronto: { $url }
digest_to_keep = Para conservar el acceso de alguien, cambie su último día. Si no, no tiene que hacer nada: terminará a su hora.
digest_last_day = Último día, { $date }:
digest_ends = Termina { $ending }:
news_approved_subject =
    { $count ->
        [one] Se ha aprobado { $count } invitación en { $institution }
       *[other] Se han aprobado { $count } invitaciones en { $institution }
    }
news_declined_subject =
    { $count ->
        [one] { $count } invitación no se ha aprobado en { $institution }
       *[other] { $count } invitaciones no se han aprobado en { $institution }
    }
news_passed_subject =
    { $count ->
        [one] Ahora es responsable de { $count } persona en { $institution }
       *[other] Ahora es responsable de { $count } personas en { $institution }
    }
news_passed = Ahora responde de estos invitados. El acceso de cada uno termina tras su último día, salvo que usted lo prorrogue:
news_passed_fixed = Ahora responde de estos invitados. Si alguno necesita acceso más tiempo, consulte a su { office }:
news_approved = Estas personas se han aprobado, y recibirán un correo cuando empiece su acceso:
news_declined = Estas personas no se han aprobado. Puede volver a pedirlo:
news_guest = { $person }, último día el { $date }
news_lapsed = { $person }: nadie respondió a tiempo
news_refused = { $person }: solicitud rechazada
news_refused_because = { $person }: solicitud rechazada, con el motivo «{ $reason }»

## Mails to approvers and reviewers

asked_subject =
    { $count ->
        [one] Apruebe o rechace { $count } invitación en { $institution }
       *[other] Apruebe o rechace { $count } invitaciones en { $institution }
    }
asked_by = { $sponsor } ({ $email }) pide acceso para:
asked_address = { $email }, una dirección corregida
asked_between = { $person }, como { $roles }, del { $from } al { $until }
asked_until = { $person }, como { $roles }, hasta el { $until }
asked_open = { $person }, como { $roles }
asked_reason = Su motivo: «{ $reason }»
asked_button = Decidir
asked_lapses = No pasa nada hasta que alguien lo apruebe. Una solicitud caduca a los 14 días.
review_subject =
    { $count ->
        [one] Revise el acceso de { $count } persona en { $institution }
       *[other] Revise el acceso de { $count } personas en { $institution }
    }
review_reminder_subject =
    { $count ->
        [one] Recordatorio: revise el acceso de { $count } persona en { $institution }
       *[other] Recordatorio: revise el acceso de { $count } personas en { $institution }
    }
review_asks =
    { $count ->
        [one] La revisión «{ $name }» le pregunta si { $count } persona debe conservar el acceso que tiene. Responda como muy tarde el { $date }.
       *[other] La revisión «{ $name }» le pregunta si { $count } personas deben conservar el acceso que tienen. Responda como muy tarde el { $date }.
    }
review_button = Revisar su acceso
review_unanswered_kept = Las personas por las que no responda conservan su acceso, y consta que nadie lo comprobó.
review_unanswered_ended = Las personas por las que no responda pueden perder su acceso.
