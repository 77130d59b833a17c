exports.modules = ['vue', 'vue/compiler-sfc', 'vue/server-renderer', 'vue/jsx-runtime'];
