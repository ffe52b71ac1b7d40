"""A Django site in one file, instrumented by django-prometheus."""
import random

from django.conf import settings
from django.core.wsgi import get_wsgi_application
from django.http import HttpResponse
from django.template import Context, Engine
from django.urls import include, path

settings.configure(
    ALLOWED_HOSTS=["*"],
    ROOT_URLCONF=__name__,
    INSTALLED_APPS=["django_prometheus"],
    MIDDLEWARE=[
        "django_prometheus.middleware.PrometheusBeforeMiddleware",
        "django.middleware.common.CommonMiddleware",
        "django_prometheus.middleware.PrometheusAfterMiddleware",
    ],
    PROMETHEUS_EXPORT_MIGRATIONS=False,
)
application = get_wsgi_application()
table = Engine().from_string("{% for row in rows %}<td>{{ row|floatformat:2 }}</td>{% endfor %}")


def report(request):
    return HttpResponse(table.render(Context({"rows": [random.random() for _ in range(random.randint(40, 120))]})))


urlpatterns = [path("report", report), path("", include("django_prometheus.urls"))]
