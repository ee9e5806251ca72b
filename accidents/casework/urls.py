from django.urls import include, path

from accidents.casework.views import entries, pages, search

_of_one_case = [
    path("", pages.case_page, name="case"),
    path("tolls/", pages.toll_page, name="tolls"),
    path("tolls/<int:key>/adopt/", entries.adopt, name="adopt"),
    path("people/", pages.people_page, name="people"),
    path("people/add-list/", entries.add_people, name="add-people"),
    path("compensation/", pages.compensation_page, name="compensation"),
    path("compensation/award/", entries.award, name="award"),
    path("owner/<int:key>/", pages.owner_page, name="owner"),
    path("close/", entries.close, name="close"),
    path("reopen/", entries.reopen, name="reopen"),
    path("<slug:slug>/add/", entries.add_entry, name="add"),
    path("<slug:slug>/<int:key>/", entries.change_entry, name="entry"),
    path("<slug:slug>/<int:key>/remove/", entries.remove_entry, name="remove"),
]

app_name = "casework"
urlpatterns = [
    path("people/", search.search_people, name="search"),
    path("<int:pk>/case/", include(_of_one_case)),
]
