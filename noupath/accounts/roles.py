"""What each role may do. Code asks for a permission, never for a role."""

FILE_REPORTS = "accounts.file_reports"
REVIEW_REPORTS = "accounts.review_reports"
VIEW_REGISTER = "accounts.view_register"
VIEW_PERSONAL_DETAILS = "accounts.view_personal_details"
IMPORT_REGISTERS = "accounts.import_registers"
VIEW_STATISTICS = "accounts.view_statistics"
USE_MODELS = "accounts.use_models"
PUBLISH_EDITIONS = "accounts.publish_editions"

ADMINISTRATOR = "administrator"  # holds every permission

_CLERK = {FILE_REPORTS, VIEW_PERSONAL_DETAILS, IMPORT_REGISTERS, VIEW_STATISTICS}
ROLES = {
    "clerk": _CLERK,
    "reviewer": _CLERK | {REVIEW_REPORTS, VIEW_REGISTER},
    "analyst": {VIEW_REGISTER, VIEW_STATISTICS, USE_MODELS},
}
