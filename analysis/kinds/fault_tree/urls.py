from django.urls import path

from analysis.kinds.fault_tree.views import accidents, editor, options

urlpatterns = [
    path("new/", accidents.new, name="new"),
    path("trace/", accidents.trace, name="trace"),
    path("<slug:slug>/editor/", editor.editor, name="editor"),
    path("<slug:slug>/undo/", editor.undo, name="undo"),
    path("<slug:slug>/accidents/", accidents.binding, name="accidents"),
    path("<slug:slug>/options/", options.what_if, name="options"),
    path("<slug:slug>/option/", options.edit_option, name="option"),
]
