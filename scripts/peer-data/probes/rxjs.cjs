exports.modules = ['rxjs', 'rxjs/operators', 'rxjs/ajax', 'rxjs/fetch', 'rxjs/testing', 'rxjs/webSocket'];
