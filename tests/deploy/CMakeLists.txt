terrane_python_test(test_proxy)
terrane_python_test(test_manifests ENVIRONMENT TERRANE_VERSION=${PROJECT_VERSION})
