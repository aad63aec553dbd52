from django.contrib.auth import views
from django.urls import path
from django.views.generic import TemplateView

from escapement_site.accounts import ownership, people, security_log_page, single_sign_on
from escapement_site.accounts.first_run import first_run
from escapement_site.accounts.sign_in import ChangePassword, ChoosePassword, SignIn, forgotten_password

urlpatterns = [
    path("first-run/<token>/", first_run, name="first-run"),
    path("login/", SignIn.as_view(), name="login"),
    path("login/provider/", single_sign_on.start, name="single-sign-on"),
    path("login/provider/done/", single_sign_on.done, name="single-sign-on-done"),
    path("logout/", views.LogoutView.as_view(), name="logout"),
    path("account/", TemplateView.as_view(template_name="accounts/account.html"), name="account"),
    path("account/password/", ChangePassword.as_view(), name="password_change"),
    path("account/password/done/", views.PasswordChangeDoneView.as_view(), name="password_change_done"),
    path("password-reset/", forgotten_password, name="password_reset"),
    path("password-reset/sent/", views.PasswordResetDoneView.as_view(), name="password_reset_done"),
    path("password-reset/done/", views.PasswordResetCompleteView.as_view(), name="password_reset_complete"),
    path("password-reset/<uidb64>/<token>/", ChoosePassword.as_view(), name="password_reset_confirm"),
    path("accounts/", ownership.accounts, name="accounts"),
    path("accounts/<int:user_id>/", ownership.change_account, name="change-account"),
    path("security-log/", security_log_page.security_log, name="security-log"),
    path("security-log.csv", security_log_page.security_log_file, name="security-log-file"),
    path("programs/new/", people.new_program, name="new-program"),
    path("programs/<int:program_id>/rename/", people.rename_program, name="rename-program"),
    path("programs/<int:program_id>/people/", people.people, name="people"),
    path("programs/<int:program_id>/people/<int:member_id>/", people.change_member, name="change-member"),
]
